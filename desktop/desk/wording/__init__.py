"""Actions and states, put into the railway's words."""

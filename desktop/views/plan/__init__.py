"""What the plan has to say, on screen and on paper."""

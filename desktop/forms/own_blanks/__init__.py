"""Forms on the railway's own blanks."""

"""What a form must say, and what may be corrected on it."""

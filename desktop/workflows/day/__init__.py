"""Opening the day, and closing it."""

"""Reading, playing and writing drills."""

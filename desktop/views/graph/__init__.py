"""The train graph, as plain data."""

"""The training room's windows and panels."""

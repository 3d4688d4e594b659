"""Printing on Linux and macOS."""

"""The record as plain data, for any screen or paper to show."""

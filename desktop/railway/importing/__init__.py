"""From a spreadsheet of places to a network."""

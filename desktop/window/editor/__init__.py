"""The line editor and the spreadsheet import."""

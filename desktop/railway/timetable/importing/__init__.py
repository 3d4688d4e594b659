"""Making a timetable from a spreadsheet or a GTFS feed. What is unclear is asked about."""

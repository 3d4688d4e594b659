"""Reading a timetable that somebody has typed."""

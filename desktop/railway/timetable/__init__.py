"""The timetable: its file, where each train runs, and importing one."""

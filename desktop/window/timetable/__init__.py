"""The timetable and the plan, as the window offers them."""

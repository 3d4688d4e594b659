"""From the state and the timetable to advice. A plan never acts."""

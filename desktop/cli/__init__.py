"""The `pilotstaff` command."""

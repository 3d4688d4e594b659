"""What every screen is built from: small widgets, long jobs, and the link to the desk."""

"""What each form says. The words are fixed at issue, and stored with the entry."""

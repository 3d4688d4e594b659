"""People, who is in charge of each line, and the handover."""

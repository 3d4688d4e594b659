"""Reading a GTFS feed."""

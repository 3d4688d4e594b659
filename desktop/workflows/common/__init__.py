"""The procedures and offers that every book shares."""

"""The permanent record: append-only, hash-chained, on SQLite or PostgreSQL."""

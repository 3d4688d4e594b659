"""Reading and writing users' files safely, and knowing where they live."""

"""What the desk remembers about each section, though no rule depends on it."""

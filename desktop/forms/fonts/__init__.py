"""Setting any name on paper, in a font that has its letters."""

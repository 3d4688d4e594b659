"""What never moves: lines, places and sections, their files, and the schematic's geometry."""

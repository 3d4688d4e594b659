"""Where each station and section goes on the schematic."""

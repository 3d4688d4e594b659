"""The schematic as plain marks, which the screen and the printed report both draw."""

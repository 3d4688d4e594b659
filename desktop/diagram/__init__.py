"""The schematic and the train graph on screen."""

"""ARTC ANPR 726 and 723 as procedures."""

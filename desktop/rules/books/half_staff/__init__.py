"""ARTC ANPR 726, half pilot staffs, and ANPR 723, block posts."""

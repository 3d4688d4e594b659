"""Getting forms to their holders, and working with no computer."""

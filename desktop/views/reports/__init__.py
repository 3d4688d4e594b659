"""A period of the record, or the network, made ready to print or export."""

"""The widget that walks a procedure. It is the only Qt in `workflows`."""

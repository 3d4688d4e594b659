"""The ordinary train staff and paper tickets."""

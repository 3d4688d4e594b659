"""The rules that hold in every book."""

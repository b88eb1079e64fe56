"""The rules of slabs."""

"""The rules of stairs."""

"""The input formats and their readers."""

"""The rules of beams."""

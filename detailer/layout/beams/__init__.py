"""Bars and stirrups of beams."""

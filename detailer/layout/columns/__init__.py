"""Bars and ties of columns."""

"""Bars of stairs."""

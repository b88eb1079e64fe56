"""Bars of slabs."""

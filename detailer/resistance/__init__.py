"""Resistance against demand, for steel as chosen or as placed. Design, checks and report share it."""

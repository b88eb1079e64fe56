"""Measures the placed steel against the codes and the design results. Imports no layout code."""

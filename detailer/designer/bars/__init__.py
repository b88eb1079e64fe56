"""Chooses the bars that design results leave open."""

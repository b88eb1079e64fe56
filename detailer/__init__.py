"""Formwork and reinforcement drawings, bar schedules and an IFC model from design results."""

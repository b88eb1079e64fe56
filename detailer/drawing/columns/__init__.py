"""Column plates: one drawing for each name."""

from detailer.drawing.columns.drawing import column_subjects

__all__ = ["column_subjects"]

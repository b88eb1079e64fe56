"""Plates: views of the model, annotated and packed on sheets, as DXF and PDF."""

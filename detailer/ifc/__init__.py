"""The model as an IFC4 file."""

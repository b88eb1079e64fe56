"""The rules of columns and joints."""

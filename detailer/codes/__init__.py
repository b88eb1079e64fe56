"""Pure formulas by standard, in N and mm; national values are data in national.toml."""

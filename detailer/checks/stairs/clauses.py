"""The rules of stairs, and where they come from."""

_ASKED = "design results"

CLAUSES = {
    "stair.steel": _ASKED,
    "stair.distribution": _ASKED,
    "stair.spacing": "SR EN 1992-1-1/NB 9.3.1.1(3)",
    "stair.least_steel": "EN 1992-1-1 9.3.1.1(1)",
    "stair.greatest_steel": "EN 1992-1-1 9.3.1.1(1)",
    "stair.secondary_steel": "EN 1992-1-1 9.3.1.1(2)",
    "stair.anchorage": "EN 1992-1-1 8.4.4, 9.3.1.2",
    "stair.lap_length": "EN 1992-1-1 8.7.3",
    "stair.re_entrant_corner": "trade practice",
}

"""One rectangular panel under an even load, by the plate elements."""

from detailer.analysis.plate import PLACES, plate_moments
from detailer.calculations.readers import Factor
from detailer.calculations.working import Kind, Step, Working, figure
from detailer.inputs.values import Choice, Length, Quantity


def _panel(lx: float, ly: float, load: float, edges: str, poisson: float) -> Working:
    clamped, short, middle = edges == "clamped", min(lx, ly), len(PLACES) // 2
    moments = plate_moments([lx], [ly], [(0, 0)], poisson, clamped=clamped)
    mx, my, mxy = (own[0, 0] / short**2 for own in (moments.mx, moments.my, moments.mxy))
    scale = load * (short / 1000) ** 2

    def step(place: str, symbol: str, share: float, key: str) -> Step:
        numbers = f"{share:.5f}·{figure(scale)}"
        return Step(place, f"{symbol} = α·q·l²", numbers, share * scale, "kNm/m", key)

    steps = (
        Step("short span", "q·l²", f"{load:g}·{short / 1000:g}²", scale, "kN"),
        step("centre, bars along x", "mx", mx[middle, middle], "mx_knm"),
        step("centre, bars along y", "my", my[middle, middle], "my_knm"),
        step("largest hogging at an edge", "m", -min(mx.min(), my.min()) if clamped else 0, "support_knm"),
        step("largest twisting", "mxy", abs(mxy).max(), "mxy_knm"),
    )
    notes = (
        f"α comes from elastic thin-plate elements (EN 1992-1-1 5.4), with Poisson's ratio {poisson:g}.",
        "The supports are rigid, and the corners are held down.",
    )
    return Working(f"Panel: lx × ly = {lx:g} × {ly:g} mm, {edges} edges", steps, notes)


PANEL = Kind(
    _panel,
    {
        "lx": Length(500, 30_000),
        "ly": Length(500, 30_000),
        "load": Quantity(0, 500, "kN/m²"),
        "edges": Choice("kind of edge", ("simple", "clamped")),
        "poisson": Factor(0, 0.5),
    },
    {"poisson": 0.2},
)

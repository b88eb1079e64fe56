"""The lightest bars that a metre of slab or stair needs, in a frame or on masonry walls."""

from collections.abc import Callable, Sequence

from detailer.codes import bending, en1992
from detailer.codes.rules import Rules
from detailer.model.bars import Spaced
from detailer.resistance.slabs import Strip

CLOSEST = 100  # mm between main bars
TOP_REACHES = (0.25, 0.3, 0.35, 0.4, 0.51)  # of the short span: how far top bars may go past a face
_SPACINGS = (200, 175, 150, 125, CLOSEST)
_CLOSE_COST = 1.25  # bars under 125 mm apart are slow to fix, and hard to thread through stirrups
_SLAB_LAYER = 12


def slab_depth(thickness: float, cover: float, diameter: int) -> float:
    """In the second layer."""
    return thickness - cover - max(diameter, _SLAB_LAYER) - diameter / 2


def bare_hogging(thickness: float, rules: Rules) -> float:
    """kNm/m that may be left to the concrete where the top bars have stopped, with a little in hand."""
    return 0.98 * bending.plain_resistance(thickness, rules) / 1000


def _lightest(options: Sequence[Spaced], suits: Callable[[Spaced], bool]) -> Spaced | None:
    return min(
        filter(suits, options),
        key=lambda own: own.area_per_metre * (_CLOSE_COST if own.spacing < 125 else 1),
        default=None,
    )


def main_bars(
    moment: float,
    area: float,
    share: float | None,
    thickness: float,
    depth: Callable[[int], float],
    diameters: Sequence[int],
    rules: Rules,
    closest: float = 0,
) -> Spaced | None:
    widest = min(en1992.slab_spacing_limit(thickness, rules, main=True), _SPACINGS[0])
    least = max(area, en1992.least_tension_ratio(rules) * 1000 * (thickness - 20))

    def suits(bars: Spaced) -> bool:
        strip = Strip("slab", "", 0, "", bars, depth(bars.diameter), thickness, moment, rules)
        ductile = bending.required_area(moment * 1e6, 1000, strip.depth, rules) <= bars.area_per_metre
        return ductile and bars.area_per_metre >= least and strip.cracked(share or 0).holds

    return _lightest(
        [Spaced(d, s) for d in diameters for s in _SPACINGS if closest <= s <= widest]
        or [Spaced(diameters[0], widest)],
        suits,
    )


def distribution_bars(
    main: Sequence[Spaced], thickness: float, diameters: Sequence[int], rules: Rules
) -> Spaced:
    widest, least = (
        en1992.slab_spacing_limit(thickness, rules, main=False),
        rules["slab_secondary_share"] * max(own.area_per_metre for own in main),
    )
    options = [Spaced(d, min(s, widest)) for d in diameters for s in (250, 200, 150)]
    return _lightest(options, lambda own: own.area_per_metre >= least) or options[-1]

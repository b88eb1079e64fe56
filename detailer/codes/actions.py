"""Actions: P100-1/2013, CR 0, CR 1-1-3 and CR 1-1-4. Lengths are mm, loads kN/m², accelerations m/s²."""

import math
import tomllib
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from detailer.codes.sites import BUCHAREST, Site

GRAVITY = 9.81


@cache
def action_values() -> Mapping[str, Mapping[str, Any]]:
    return tomllib.loads(Path(__file__).with_name("actions.toml").read_text(encoding="utf-8"))


def value(name: str, overrides: Mapping[str, float] | None = None) -> float:
    """A scalar of actions.toml, unless the engineer has overridden it."""
    return float((overrides or {}).get(name, action_values()["scalars"][name]["value"]))


def psi(action: str) -> tuple[float, float, float]:
    """ψ0, ψ1 and ψ2 of a use "A" to "F", of roofs "H", of "snow" or of "wind" (CR 0 table 7.1)."""
    combination, frequent, lasting = action_values()["psi"][action]
    return combination, frequent, lasting


def usual_imposed(use: str) -> float:
    """qk of a floor (SR EN 1991-1-1/NA 6.3)."""
    return action_values()["imposed"][use]


def partition_allowance(wall_load: float, height_mm: float) -> float | None:
    """The floor load that stands for light partitions; None over 3 kN/m (EN 1991-1-1 6.3.1.2(8))."""
    steps = action_values()["partitions"]["steps"]
    return next((load for most, load in steps if wall_load * height_mm / 1000 <= most), None)


def importance_factor(site: Site) -> float:
    """γI,e (P100-1 table 4.2)."""
    return action_values()["spectrum"]["importance"][site.importance]


def corner_periods(site: Site) -> tuple[float, float, float]:
    """TB, TC and TD (P100-1 table 3.1)."""
    return {tc: (tb, tc, td) for tb, tc, td in action_values()["spectrum"]["corners"]}[site.tc]


def elastic_spectrum(period: float, site: Site) -> float:
    """Se = ag·β(T), without γI (P100-1 eq. 3.2 to 3.6)."""
    tb, tc, td = corner_periods(site)
    peak = action_values()["spectrum"]["amplification"]
    if period <= tb:
        return site.ag * GRAVITY * (1 + (peak - 1) * period / tb)
    return site.ag * GRAVITY * peak * min(1, tc / period) * min(1, td / period)


def design_spectrum(period: float, site: Site, q: float) -> float:
    """Sd, without γI (P100-1 eq. 3.17, 3.18)."""
    spectrum, ground = action_values()["spectrum"], site.ag * GRAVITY
    if period <= (tb := corner_periods(site)[0]):
        return ground * (1 + (spectrum["amplification"] / q - 1) * period / tb)
    return max(elastic_spectrum(period, site) / q, spectrum["floor"] * ground)


def lateral_force_acceleration(period: float, site: Site, q: float, storeys: int) -> float:
    """Fb / m = γI·Sd·λ (P100-1 eq. 4.3), with β0 raised near Bucharest's own period (3.1(16))."""
    rule = action_values()["spectrum"]["bucharest"]
    shortest, longest = rule["periods"]
    resonance = rule["factor"] if site.locality == BUCHAREST and shortest <= period <= longest else 1.0
    modal_share = 0.85 if period <= site.tc and storeys > 2 else 1.0
    return importance_factor(site) * design_spectrum(period, site, q / resonance) * modal_share


def behaviour_factor(
    ductility: str, storeys: int, bays: int, *, regular_in_plan: bool, regular_in_height: bool
) -> float:
    """q of a frame (P100-1 5.2.2.2). One irregular in plan counts as torsionally flexible (4.4.3.1(5))."""
    table = action_values()["behaviour"]
    frame = "one_storey" if storeys == 1 else "one_bay" if bays == 1 else "several_bays"
    if regular_in_plan:
        q = table["frame"][ductility] * table["overstrength"][frame]
    else:
        q = table["torsionally_flexible"][ductility]
    return q if regular_in_height else q * table["irregular_in_height"]


def estimated_period(height_mm: float) -> float:
    """T1 of a concrete frame up to 40 m high (P100-1 annex B)."""
    return 0.075 * (height_mm / 1000) ** 0.75


def displacement_factor(period: float, site: Site, q: float) -> float:
    """c, on displacements at the ultimate limit state (P100-1 annex E)."""
    return max(1.0, min(3 - 2.3 * period / site.tc, math.sqrt(site.tc * q) / 1.7))


def seismic_snow(site: Site) -> float:
    """μ·Ce·Ct·sk on a flat roof: the snow of the seismic combination, before ψ2."""
    snow = action_values()["snow"]
    return snow["shape"] * snow["exposure"] * snow["thermal"] * site.snow


def roof_snow(site: Site) -> float:
    """s = γIs·μ·Ce·Ct·sk (CR 1-1-3 eq. 4.1)."""
    return action_values()["snow"]["importance"][site.importance] * seismic_snow(site)


def peak_pressure(height_mm: float, site: Site) -> float:
    """qp = (1 + 7·Iv)·cr²·qb, without γIw (CR 1-1-4 2.3, 2.4)."""
    terrain = action_values()["terrain"][site.terrain]
    profile = math.log(max(height_mm / 1000, terrain["zmin"]) / terrain["z0"])
    turbulence = terrain["root_beta"] / (2.5 * profile)
    return (1 + 7 * turbulence) * (terrain["kr"] * profile) ** 2 * site.wind


def wind_importance(site: Site) -> float:
    """γIw (CR 1-1-4 table 3.1)."""
    return action_values()["wind"]["importance"][site.importance]


def wind_zones(height_mm: float, breadth_mm: float) -> list[tuple[float, float, float]]:
    """Bottom, top and reference height of each band of the windward wall, upwards (CR 1-1-4 4.2.2).

    The breadth is across the wind. The middle of a slender wall is cut into bands no taller than that.
    """
    middle = max(0.0, height_mm - 2 * breadth_mm)
    bands = math.ceil(middle / breadth_mm)
    steps = [breadth_mm + middle * band / bands for band in range(1, bands + 1)]
    edges = sorted({0.0, min(breadth_mm, height_mm), *steps, height_mm})
    return [(bottom, top, top) for bottom, top in pairwise(edges)]


def wall_coefficients(height_mm: float, depth_mm: float) -> tuple[float, float]:
    """cpe,10 of the windward wall and, negative, of the leeward one (CR 1-1-4 table 4.1)."""
    ratios, windward, leeward = zip(*action_values()["wind"]["walls"], strict=True)
    ratio = height_mm / depth_mm
    return _interpolated(ratio, ratios, windward), _interpolated(ratio, ratios, leeward)


def _interpolated(at: float, places: Sequence[float], figures: Sequence[float]) -> float:
    for (start, first), (end, second) in pairwise(zip(places, figures, strict=True)):
        if at < end:
            return first + (second - first) * max(0.0, at - start) / (end - start)
    return figures[-1]

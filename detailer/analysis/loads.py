"""The loads on the floors of a frame or of a masonry building."""

from dataclasses import dataclass

from detailer.codes import actions
from detailer.inputs.brief import Brief
from detailer.inputs.masonry.building import Masonry


@dataclass(frozen=True)
class AreaLoads:
    """kN/m², characteristic."""

    slab: float
    floor: float
    roof: float
    imposed: float  # with the allowance for partitions (EN 1991-1-1 6.3.1.2(8))
    snow: float
    roof_variable: float  # snow or upkeep, whichever is more; they do not act together
    seismic_snow: float
    stair_imposed: float

    @classmethod
    def of(cls, brief: Brief | Masonry, slab: float) -> "AreaLoads":
        site, own = (
            brief.site_values,
            {n: actions.value(n, brief.rules) for n in ("concrete_weight", "roof_imposed", "stair_imposed")},
        )
        return cls(
            slab=own["concrete_weight"] * slab / 1000,
            floor=brief.buildups.floor.load,
            roof=brief.buildups.roof.load,
            imposed=brief.loads.imposed + brief.loads.partitions,
            snow=actions.roof_snow(site),
            roof_variable=max(actions.roof_snow(site), own["roof_imposed"]),
            seismic_snow=actions.seismic_snow(site),
            stair_imposed=max(own["stair_imposed"], brief.loads.imposed),
        )


def slab_loads(brief: Brief | Masonry, slab: float, *, is_roof: bool) -> tuple[float, float, float]:
    """kN/m²: the permanent and the variable load with their factors, and the quasi-permanent load."""
    area = AreaLoads.of(brief, slab)
    permanent = area.slab + (area.roof if is_roof else area.floor)
    variable, action = (area.roof_variable, "snow") if is_roof else (area.imposed, brief.loads.use)
    gamma_g, gamma_q = (actions.value(name, brief.rules) for name in ("gamma_g", "gamma_q"))
    return gamma_g * permanent, gamma_q * variable, permanent + actions.psi(action)[2] * variable

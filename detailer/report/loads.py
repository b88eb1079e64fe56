"""The loads and their combinations."""

from typing import get_args

from detailer.codes import actions
from detailer.designer.gravity import Kind, flight_weight
from detailer.designer.statics import Statics
from detailer.inputs.brief import Brief
from detailer.inputs.buildups import Buildups
from detailer.report.document import Document, Row, fixed, strong


def write_loads(document: Document, statics: Statics) -> None:
    document.heading("loads", 1)
    _buildups(document, statics.skeleton.grid.brief)
    _area_loads(document, statics)
    _wind(document, statics)
    _weights(document, statics)
    _combinations(document, statics)


def _buildups(document: Document, brief: Brief) -> None:
    rows: list[Row] = []
    for name in Buildups.model_fields:
        buildup = getattr(brief.buildups, name)
        total = document.say("not_given") if name in brief.buildups.left_out else fixed(buildup.load, 3)
        rows.append(strong([document.say(name), "", "", "", total]))
        rows += [
            ["", own.name, *(f"{x:g}" if x else "" for x in (own.thickness, own.weight)), fixed(own.load, 3)]
            for own in buildup.layers
        ]
    document.heading("buildups")
    document.table(document.listed("buildup_columns"), rows, (1.2, 3), left=2)


def _area_loads(document: Document, statics: Statics) -> None:
    grid, sizes, area = statics.skeleton.grid, statics.skeleton.sizes, statics.gravity.area
    brief, site, snow = grid.brief, grid.brief.site_values, actions.action_values()["snow"]
    factors = snow["importance"][site.importance], snow["shape"], snow["exposure"], snow["thermal"], site.snow
    values = {
        "slab": (f"{actions.value('concrete_weight', brief.rules):g} × {sizes.slab / 1000:g}", area.slab),
        "floor": (f"{area.slab:.2f} + {area.floor:.2f}", area.slab + area.floor),
        "roof": (f"{area.slab:.2f} + {area.roof:.2f}", area.slab + area.roof),
        "imposed": (f"{brief.loads.imposed:g} + {brief.loads.partitions:g}", area.imposed),
        "snow": ("γIs·μ·Ce·Ct·sk = " + " × ".join(f"{own:g}" for own in factors), area.snow),
        "roof_variable": (
            f"max({area.snow:.2f}; {actions.value('roof_imposed', brief.rules):g})",
            area.roof_variable,
        ),
        "seismic_snow": ("μ·Ce·Ct·sk", area.seismic_snow),
    }
    if grid.flights:
        weight = max(flight_weight(own, sizes.waist, brief) for own in grid.flights)
        values |= {"flight": ("", weight), "stair_imposed": ("", area.stair_imposed)}
    rows = [
        [document.say(f"area_{key}", use=brief.loads.use), working, fixed(load, 2)]
        for key, (working, load) in values.items()
    ]
    document.heading("area_loads")
    document.table(document.listed("area_columns"), rows, (6, 4), left=2)


def _wind(document: Document, statics: Statics) -> None:
    rows = [
        [
            "xy"[axis],
            fixed(wind.breadth / 1000, 2),
            " / ".join(fixed(own, 2) for own in wind.coefficients),
            f"{bottom / 1000:.2f} – {top / 1000:.2f}",
            fixed(peak, 3),
            fixed(net, 3),
        ]
        for axis, wind in enumerate(statics.winds)
        for bottom, top, peak, net in wind.zones
    ]
    document.heading("wind")
    document.text("wind_text", importance=actions.wind_importance(statics.skeleton.grid.brief.site_values))
    document.table(document.listed("wind_columns"), rows)


def _weights(document: Document, statics: Statics) -> None:
    grid, gravity = statics.skeleton.grid, statics.gravity
    kinds = [
        kind for kind in get_args(Kind) if any(own.kind == kind and own.force for own in gravity.weights)
    ]
    forces = [
        [
            *(
                sum(w.force for w in gravity.weights if (w.kind, w.level) == (kind, floor + 1))
                for kind in kinds
            ),
            gravity.floor_weights[floor],
            *(wind.forces[floor] for wind in statics.winds),
        ]
        for floor in range(grid.storeys)
    ]
    rows: list[Row] = [
        [name, *(fixed(force / 1000, 1) for force in own)]
        for name, own in zip(grid.level_names[1:], forces, strict=True)
    ]
    total = strong([document.say("total"), *(fixed(sum(own) / 1000, 1) for own in zip(*forces, strict=True))])
    headings = [document.say("level"), *(document.say(f"kind_{own}") for own in kinds)]
    document.heading("weights")
    document.text("weights_text")
    document.table([*headings, *document.listed("weight_columns")], [*rows[::-1], total], (0.7,))


def _combinations(document: Document, statics: Statics) -> None:
    permanent, leading = statics.factors
    lasting = [f"{actions.psi(own)[2]:g}" for own in (statics.skeleton.grid.brief.loads.use, "snow")]
    factors = [
        *([f"{permanent:g} / 1", f"{q:.3g}", f"{s:.3g}", f"±{w:.3g}", "", ""] for q, s, w in leading),
        ["1", *lasting, "", "±1", "±0.3"],
        ["1", *lasting, "", "±0.3", "±1"],
        ["1", *lasting, "", "", ""],
    ]
    rows = [[name, *own] for name, own in zip(document.listed("combination_rows"), factors, strict=True)]
    document.heading("combinations")
    document.text("combinations_text")
    document.table(document.listed("combination_columns"), rows, (3.5,))

"""Flat slabs that several tests share."""

from tests.buildings import beam, slab, small_frame

LINKS = {"diameter": 8, "legs": 17, "perimeters": 5, "first": 75, "spacing": 150}


def flat_slab(*heads, framed=False, section=None, storeys=1, **changes):
    """Two bays each way. Without `framed` it has no beam: a column of each kind carries it."""
    names = [f"L{number + 1}" for number in range(storeys)]
    half = 0 if framed else 200
    outline = [[-half, -half], [12_000 + half, -half], [12_000 + half, 11_000 + half], [-half, 11_000 + half]]
    mesh = {"x": "Ø12/200", "y": "Ø12/200"}
    entry = slab(
        outline, levels=names, thickness=260, bottom=mesh, top=mesh, edge="Ø12/200", heads=list(heads)
    )
    lines = [[f"{x}/{y}" for x in "123"] for y in "AC"] + [[f"{x}/{y}" for y in "ABC"] for x in "13"]
    data = small_frame(
        grid={"x": {"1": 0, "2": 6000, "3": 12_000}, "y": {"A": 0, "B": 5500, "C": 11_000}},
        levels={"base": 0} | {name: 3500 * (number + 1) for number, name in enumerate(names)},
        beams=[beam("G", lines, 300, 550, levels=names)] if framed else [],
        slabs=[entry | changes],
    )
    data["columns"][0] |= {
        "to": names[-1],
        "at": [f"{x}/{y}" for x in "123" for y in "ABC"],
        "section": section or {"b": 450 if framed else 400, "h": 450 if framed else 400},
        "bars": "8Ø18",
    }
    return data

"""Small masonry houses, and random ones."""

import random
from dataclasses import replace
from itertools import pairwise

from detailer.inputs.masonry.building import Masonry
from detailer.layout.confined.building import lay_out_confined
from detailer.masonry.building import Building
from detailer.masonry.ties import tie_places
from detailer.masonry.walls import set_out_walls
from detailer.model.bars import Bars
from detailer.model.building import Model
from detailer.model.numbering import FRESH
from tests.masonry.plans import wall


def box(x, y, thickness=250, front=()) -> list[dict]:
    corners = [(x, 0), (x, y), (0, y), (0, 0)]
    return [wall((0, 0), (x, 0), thickness, *front), *(wall(*own, thickness) for own in pairwise(corners))]


def house(walls, storeys=(2900,), slab=130, voids=(), **more) -> dict:
    return {
        "format": "detailer-masonry/1",
        "project": {"locality": "Brașov", "language": "en"},
        "plan": {"storeys": list(storeys), "slab": slab, "voids": list(voids)},
        "masonry": {"units": 10, "mortar": 5, "weight": 18, "plaster": 0.8},
        "loads": {"use": "A", "imposed": 1.5, "partitions": 1.0},
        "buildups": {"floor": 1.5, "roof": 2.0},
        "design": {"system": "confined"},
        "walls": walls,
    } | more


def laid_out(data: dict) -> Model:
    """With no design of the walls: tie-columns have the bars given, or 4Ø14."""
    given = Masonry.model_validate(data)
    building = Building(given, set_out_walls(given))
    places = tie_places(building.plan, given.design.ties, building.site.ag, building.rules)
    ties = [replace(own, bars=given.design.tie_bars or Bars((14,) * 4)) for own in places]
    return lay_out_confined(building, ties * (given.design.system == "confined"), FRESH)


def random_house(seed: int, most_rooms: int = 2) -> dict:
    """Rooms in one or two rows, with an opening in most lengths of wall."""
    draw = random.Random(seed)
    xs, ys = [0], [0]
    for own, count in ((xs, draw.randint(1, most_rooms)), (ys, draw.randint(1, most_rooms // 2))):
        for _ in range(count):
            own.append(own[-1] + draw.randrange(2400, 4400, 50))
    outer, inner, height = (
        draw.choice((250, 300, 375)),
        draw.choice((240, 250)),
        draw.randrange(2700, 3200, 50),
    )

    def openings(lines):
        for low, high in pairwise(lines):
            width, head = (
                draw.randrange(600, min(2400, high - low - 1300), 100),
                draw.randrange(2000, height - 240, 50),
            )
            sill = draw.choice((0, 900))
            if draw.random() < 0.7:
                yield low + draw.randrange(600, high - low - width - 550, 50), width, head - sill, sill

    walls = [wall((0, y), (xs[-1], y), outer if y in (0, ys[-1]) else inner, *openings(xs)) for y in ys]
    walls += [wall((x, 0), (x, ys[-1]), outer if x in (0, xs[-1]) else inner, *openings(ys)) for x in xs]
    design = draw.choice(
        ({"tie_bars": "4Ø14"}, {"tie_bars": "4Ø16"}, {"tie_bars": "4Ø18"}, {"system": "unreinforced"})
    )
    site = {"ag": draw.choice((0.15, 0.3))}
    return house(walls, [height] * draw.randint(1, 2), draw.choice((130, 140, 150)), design=design, site=site)

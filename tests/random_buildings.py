"""Seeded random buildings, as design results, with the irregularities of real ones."""

import math
import random
from dataclasses import dataclass

CONCRETE = {"C25/30": 2.56, "C30/37": 2.90, "C35/45": 3.21}  # fctm


def is_sensible(seed):
    """Every tenth building is squeezed: small columns and narrow beams, with the bars of larger ones."""
    return seed % 10 != 9


def random_building(seed):
    return _Builder(random.Random(seed), is_sensible(seed)).design(seed)


def _area(diameter):
    return math.pi * diameter**2 / 4


def _down(value, step):
    return int(value // step * step)


def _axes(bays, names):
    return dict(zip(names, (sum(bays[:index]) for index in range(len(bays) + 1)), strict=False))


@dataclass
class _Builder:
    """Sizes follow the first rules of thumb and P100-1's least steel; nothing is analysed."""

    dice: random.Random
    sensible: bool

    def chance(self, probability):
        return self.dice.random() < probability

    def design(self, seed):
        dice = self.dice
        self.high = self.chance(0.3)
        self.concrete = dice.choice(list(CONCRETE))
        self.cover = {
            "slab": dice.choice([20, 25]),
            "beam": dice.choice([25, 30, 35]),
            "column": dice.choice([30, 35, 40]),
        }
        bays_x = [dice.randrange(4000, 6600, 10) for _ in range(dice.randint(1, 4))]
        bays_y = [dice.randrange(4000, 6200, 10) for _ in range(dice.randint(1, 2))]
        if len(bays_x) > 2 and self.chance(0.3):
            bays_x[1] = dice.randrange(1300, 2400, 50)
        self.x, self.y = _axes(bays_x, "12345"), _axes(bays_y, "ABC")
        heights = [dice.randrange(3000, 4200, 50)] + [dice.randrange(2900, 3500, 50)] * dice.randint(0, 2)
        levels = _axes(heights, ["base", "L1", "L2", "L3"])
        self.floors = list(levels)[1:]
        self.side = dice.choice([500, 550, 600] if self.high else [400, 450, 500]) - (
            0 if self.sensible else 100
        )
        self.cut_corner = len(bays_x) > 1 and len(bays_y) > 1 and self.chance(0.3)
        self.overhang = dice.randrange(1200, 2000, 50) if not self.cut_corner and self.chance(0.3) else 0
        self.with_stair = len(self.floors) > 1 and bays_x[0] > max(heights) * 0.86 + 1500 and self.chance(0.6)
        structure = {"ductility": "DCH" if self.high else "DCM", "concrete": self.concrete, "steel": "B500C"}
        return {
            "format": "detailer-design/1",
            "project": {"name": f"Random building {seed}", "language": dice.choice(["ro", "en"])},
            "structure": structure | {"exposure": "XC1", "cover": self.cover | {"stair": 25}},
            "grid": {"x": self.x, "y": self.y},
            "levels": levels,
            "columns": list(self.columns()),
            "beams": list(self.beams(bays_x, bays_y)),
            "slabs": list(self.slabs()),
            "stairs": [self.stair()] if self.with_stair else [],
        }

    def points(self):
        points = [f"{x}/{y}" for y in self.y for x in self.x]
        return points[:-1] if self.cut_corner else points

    def columns(self):
        points = self.points()
        by_stair = {"1/A", "2/A", "1/B", "2/B"} if self.with_stair else set()
        special = [point for point in points if point not in by_stair and self.chance(0.25)]
        top = self.floors[-1]
        yield self.column([p for p in points if p not in special], "base", top, self.side, self.side)
        for point in special:
            kind = self.dice.choice(["oblong", "round", "turned", "shrinking"])
            if kind == "oblong":
                yield self.column([point], "base", top, *self.dice.sample([self.side, self.side + 200], 2))
            elif kind == "round":
                yield self.round_column(point, top)
            elif kind == "turned":
                turned = self.column([point], "base", top, self.side + 50, self.side + 50)
                yield turned | {"rotation": self.dice.choice([20, 30, 45])}
            elif len(self.floors) > 1:
                wider = self.side + self.dice.choice([50, 100, 150])
                yield self.column([point], "base", "L1", wider, self.dice.choice([wider, self.side]))
                yield self.column([point], "L1", top, self.side, self.side)
            else:
                yield self.column([point], "base", top, self.side + 100, self.side + 100)

    def column(self, at, start, end, b, h):
        core = [side - 2 * self.cover["column"] - 40 for side in (b, h)]
        gaps = [max(2, math.ceil(length / (190 if self.high else 230))) for length in core]
        count = 2 * sum(gaps)
        needed = (0.0105 if self.high else 0.009) * b * h * self.dice.uniform(1, 1.3)
        bar = next((d for d in (16, 18, 20, 22) if count * _area(d) >= needed), 25)
        # The fewest legs are those across the longer side's fewer gaps.
        per_mm = min((n + 1) / side for n, side in zip(gaps, (b, h), strict=True)) / (
            0.0052 if self.high else 0.0037
        )
        spacing = _down(min(100, min(core) / 3, 6 * bar), 10)
        tie = next((d for d in (8, 10) if per_mm * _area(d) >= spacing), 12)
        ties = {"critical": f"Ø{tie}/{spacing}", "other": f"Ø{tie}/{self.dice.choice([150, 200])}"}
        if count == 8 and self.chance(0.4):
            ties["inner"] = "diamond"
        entry = {"name": "S", "from": start, "to": end, "at": at, "section": {"b": b, "h": h}}
        return entry | {"bars": f"{count}Ø{bar}", "ties": ties}

    def round_column(self, point, top):
        size = self.side + 100
        count = 12 if self.high else 8
        bar = next((d for d in (16, 18, 20) if count * _area(d) >= 0.0105 * _area(size)), 22)
        spacing = _down(min(100, 2 * _area(12) / size / (0.0052 if self.high else 0.0037)), 5)
        entry = {"name": "SR", "from": "base", "to": top, "at": [point], "section": {"d": size}}
        return entry | {"bars": f"{count}Ø{bar}", "ties": {"critical": f"Ø12/{spacing}", "other": "Ø12/200"}}

    def beams(self, bays_x, bays_y):
        xs, ys = list(self.x), list(self.y)
        points = self.points()
        along_x = [[f"{x}/{y}" for x in xs if f"{x}/{y}" in points] for y in ys]
        along_y = [[f"{x}/{y}" for y in ys if f"{x}/{y}" in points] for x in xs]
        far = self.x[xs[-1]] + self.overhang
        if self.overhang:
            along_x = [[*line, [far, y]] for line, y in zip(along_x, self.y.values(), strict=True)]
            tips = [[far, y] for y in self.y.values()]
            yield self.secondary([tips])
        yield from self.framing("GX", along_x, max(bays_x))
        yield from self.framing("GY", along_y, max(bays_y))
        if self.cut_corner:
            ends = [f"{xs[-2]}/{ys[-1]}", f"{xs[-1]}/{ys[-2]}"]
            yield self.beam("GD", [ends], math.hypot(bays_x[-1], bays_y[-1]))
        self.divided = bays_x[-1] > 5000 and not (self.with_stair and len(bays_x) == 1) and self.chance(0.4)
        if self.divided:
            middle = self.x[xs[-1]] - self.dice.randrange(2200, 2800, 10)
            yield self.secondary([[[middle, 0], [middle + self.dice.choice([0, 0, 600]), self.y["B"]]]])

    def framing(self, name, lines, span):
        entry = self.beam(name, lines, span)
        plain = not (self.with_stair or self.cut_corner or self.overhang)
        if plain and self.chance(0.3):
            yield entry | {
                "lines": lines[:1],
                "offset": (self.side - entry["section"]["b"]) / 2 * self.dice.choice([-1, 1]),
            }
            entry |= {"lines": lines[1:]}
        elif plain and len(lines[-1]) > 2 and self.chance(0.3):
            yield self.beam(name, [lines[-1][1:]], span + 1200)
            entry |= {"lines": [*lines[:-1], lines[-1][:2]]}
        yield entry

    def beam(self, name, lines, span):
        dice = self.dice
        h = min(800, max(450, math.ceil(span / dice.uniform(9, 12) / 50) * 50))
        b = (dice.choice([300, 350] if self.high or h > 600 else [250, 300, 300])) - (
            0 if self.sensible else 50
        )
        least = 0.5 * CONCRETE[self.concrete] / 500 * b * h
        # P100-1 eq. 5.46 with a modest axial force.
        thickest = 10 * 1.15 / 1.6 * CONCRETE[self.concrete] / 435 * self.side
        bar = dice.choice([d for d in (14, 16, 18, 20) if d <= max(thickest, 14)][-2:])
        bottom = max(2, math.ceil(least / _area(bar)))
        tops = [f"{bottom + dice.randint(0, 2 if bottom > 2 else 1)}Ø{bar}" for _ in lines[0]]
        uniform = len({len(line) for line in lines}) > 1 or len(lines) == 1 or self.chance(0.6)
        top = tops[0] if uniform or not self.overhang else tops
        if bar > 14 and bottom > 2 and self.chance(0.3):
            top = f"{bottom}Ø{bar}+{dice.randint(1, 2)}Ø14"
        stirrups = {"critical": "Ø8/100", "other": f"Ø8/{dice.choice([150, 200])}"}
        entry = {"name": name, "levels": self.floors, "lines": lines, "section": {"b": b, "h": h}}
        return entry | {"top": top, "bottom": f"{bottom}Ø{bar}", "stirrups": stirrups}

    def secondary(self, lines):
        entry = {
            "name": "GS",
            "levels": self.floors,
            "lines": lines,
            "section": {"b": 250, "h": self.dice.choice([400, 450])},
        }
        return entry | {"top": self.dice.choice(["2Ø12", "2Ø14"]), "bottom": "3Ø14", "stirrups": "Ø8/200"}

    def slabs(self):
        dice = self.dice
        xs, ys = list(self.x.values()), list(self.y.values())
        right = xs[-1] + self.overhang
        outline = [[0, 0], [right, 0], [right, ys[-1]], [0, ys[-1]]]
        if self.cut_corner:
            outline[2:3] = [[right, ys[-2]], [xs[-2], ys[-1]]]
        if not self.with_stair and self.chance(0.4):
            start, end = dice.choice([(800, xs[1] - 800), (0, xs[-1])])
            depth = dice.randrange(1100, 1700, 50)
            balcony = [[start, 0], [start, -depth], [end, -depth + dice.choice([0, 0, 300])], [end, 0]]
            outline[1:1] = [point for point in balcony if point not in outline]
        openings = []
        if not self.with_stair and self.chance(0.4):
            x, y = dice.randrange(700, 1100, 10), dice.randrange(900, 2000, 10)
            width, depth = dice.randrange(400, 1100, 50), dice.randrange(400, 1200, 50)
            openings.append([[x, y], [x + width, y], [x + width, y + depth], [x, y + depth]])
        thickness = dice.choice([140, 150, 160, 180])
        entry = {
            "name": "PL",
            "thickness": thickness,
            "outline": outline,
            "edge": "Ø8/150",
            "distribution": "Ø6/250",
        }
        entry["bottom"] = {"x": dice.choice(["Ø8/150", "Ø10/200"]), "y": dice.choice(["Ø8/150", "Ø8/125"])}
        entry["top"] = {"x": dice.choice(["Ø8/125", "Ø10/150"]), "y": dice.choice(["Ø10/150", "Ø10/200"])}
        if self.with_stair and len(xs) + len(ys) > 4:
            yield entry | {"levels": self.floors[:-1], "openings": [["1/A", "2/A", "2/B", "1/B"]]}
        yield entry | {"levels": self.floors[-1:] if self.with_stair else self.floors, "openings": openings}

    def stair(self):
        landing = {"section": {"b": 300, "h": 450}, "top": "3Ø14", "bottom": "3Ø14"}
        return {
            "name": "SC",
            "from": "base",
            "to": self.floors[-2],
            "bay": ["1/A", "2/B"],
            "up": self.dice.choice(["+x", "-x"]),
            "width": self.dice.choice([1100, 1200, 1400]),
            "well": self.dice.choice([100, 200, 400]),
            "waist": self.dice.choice([150, 160, 180]),
            "max_riser": 175,
            "going": 290,
            "bottom": self.dice.choice(["Ø12/150", "Ø12/125"]),
            "top": "Ø10/150",
            "distribution": "Ø8/200",
            "landing_beam": landing | {"stirrups": {"critical": "Ø8/100", "other": "Ø8/150"}},
        }

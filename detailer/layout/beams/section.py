"""A beam's stirrups in cross-section, in its own y and z."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from detailer.codes import en1992
from detailer.codes.rules import Rules
from detailer.errors import InputError, Problem
from detailer.layout import ties
from detailer.layout.site import Bar
from detailer.layout.threading.obstacles import Obstacles
from detailer.layout.ties import Tie
from detailer.model.bars import Bars
from detailer.model.geometry import Y, Z, frame, round_down
from detailer.model.members import Beam

ACROSS = frame((0, 0, 0), Y, Z)  # from a flat tie to the beam's frame
OUT_OF_CORNER = 50  # mm: a cage is narrowed by less than this; beyond it, only the main bars move in
_LEG_PLAY = 60  # mm by which an inner leg may be off its even place


@dataclass(frozen=True, eq=False)
class Section:
    """The outside of the stirrups, and the thickest bars that they hold."""

    right: float
    bottom: float
    left: float
    top: float
    link: int
    top_bar: int
    bottom_bar: int
    rules: Rules
    play: tuple[float, float] = (0, 0)  # by which the right and left corner bars lie off their bends
    legs: tuple[float, ...] = ()  # the lanes of the bars that inner legs go round

    @property
    def held(self) -> int:
        return max(self.top_bar, self.bottom_bar)

    def bar(self, top: bool) -> int:
        return self.top_bar if top else self.bottom_bar

    def inset(self, top: bool) -> float:
        return self.inset_of(self.bar(top))

    def inset_of(self, bar: int) -> float:
        return ties.corner_inset(self.link, bar, self.rules, self.held)

    @property
    def hollow_sides(self) -> list[int]:
        """Those whose main bars have left the corners: 0 is the right."""
        return [side for side, play in enumerate(self.play) if play >= OUT_OF_CORNER]

    def level(self, top: bool) -> float:
        return self.top - self.inset(top) if top else self.bottom + self.inset(top)

    def corner_lanes(self, top: bool) -> tuple[float, float]:
        return self.right + self.inset(top) + self.play[0], self.left - self.inset(top) - self.play[1]

    def ties(self, diameter: int) -> list[Tie]:
        """In the beam's frame at station 0. Hooks change sides at the top, or else go to the bottom."""
        box = (self.right, self.bottom, self.left, self.top)
        level = [Tie(tuple(ties.rectangular_hoop(box, diameter, self.held, self.rules)), 2)]
        if self.legs:
            # Thinner bars lie nearer the stirrup, and the legs round them must not stand proud of it.
            heights = (
                self.level(False) + (self.held - self.bottom_bar) / 2,
                self.level(True) - (self.held - self.top_bar) / 2,
            )
            pairs = [np.array([(lane, height) for height in heights]) for lane in self.legs]
            level.append(ties.crossties(pairs, diameter, self.held, self.rules))
        return [tie.within(ACROSS) for tie in level]

    def reserved(self, *, at_bottom: bool) -> list[Bar]:
        """The ties that the other bars must leave room for."""
        hoop, *inner = self._thickest
        ways = [*hoop.ways[: 4 if at_bottom else 2], *(tie.ways[0] for tie in inner)]
        return [bar for way in ways for bar in way]

    def tails(self, *, at_bottom: bool) -> Obstacles:
        kept = Obstacles()
        for bar in self.reserved(at_bottom=at_bottom):
            kept.add(bar.points, self.link)
        return kept

    @cached_property
    def _thickest(self) -> list[Tie]:
        return self.ties(self.link)


def widest_section(beam: Beam, top_bar: int, bottom_bar: int, rules: Rules) -> Section:
    """With the cover asked for, or up to 5 mm more to give round legs."""
    width, height = (round_down(size - 2 * beam.cover, 10) for size in (beam.b, beam.h))
    bottom = -(beam.h + height) / 2
    section = Section(
        -width / 2, bottom, width / 2, bottom + height, beam.thickest_link, top_bar, bottom_bar, rules
    )
    _check_fit(beam, section)
    return section


def inner_legs(beam: Beam, rules: Rules) -> int:
    """As many as the input fixes, or as the largest distance between legs needs (EN 1992-1-1 9.2.2(8))."""
    width = beam.b - 2 * beam.cover - beam.thickest_link
    limit = en1992.leg_spacing_limit(beam.h - beam.cover - 50, rules)
    needed = math.ceil(width / (limit - min(_LEG_PLAY, 0.15 * limit))) - 1 if width > limit else 0
    return max(needed, *((span.legs or 2) - 2 for span in beam.spans))


def _check_fit(beam: Beam, section: Section) -> None:
    """Two layers at most, at each face."""
    rules = section.rules
    width = section.left - section.right - 2 * section.link
    height = section.top - section.bottom - 2 * section.link

    def layers(bars: Bars) -> int:
        gap = en1992.clear_gap(max(bars.diameters), rules)
        count, used = 1, -gap
        for diameter in bars.diameters:
            if (used := used + gap + diameter) > width:
                count, used = count + 1, diameter
        return count

    faces = {"top": [s.top for s in beam.supports], "bottom": [s.bottom for s in beam.spans]}
    depth = 0.0
    for key, asked in faces.items():
        for bars in asked:
            if len(bars.diameters) < 2:
                raise InputError(
                    Problem(
                        f"{beam.source}.{key}",
                        f"{bars} leaves a stirrup's corner empty",
                        "Give at least two bars",
                    )
                )
            if layers(bars) > 2 or layers(Bars(bars.diameters[:2])) > 1:
                cause = (
                    f"{bars} do not fit two layers in a beam {beam.b:g} mm wide, with {beam.cover:g} mm "
                    f"of cover and {en1992.clear_gap(max(bars.diameters), rules):g} mm between bars"
                )
                raise InputError(
                    Problem(f"{beam.source}.{key}", cause, "Use fewer, thicker bars or a wider beam")
                )
        depth += max(
            layers(bars) * (max(bars.diameters) + en1992.clear_gap(max(bars.diameters), rules))
            for bars in asked
        )
    smallest = ties.tie_mandrel(section.link, section.held, rules) + 4 * section.link
    if depth > height or min(width, height) < smallest:
        cause = (
            f"the bars and stirrups do not fit a section of {beam.b:g} × {beam.h:g} mm with "
            f"{beam.cover:g} mm of cover"
        )
        raise InputError(Problem(f"{beam.source}.section", cause, "Use a larger section or thinner bars"))

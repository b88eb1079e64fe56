"""A beam's size, and how much main steel it has along its length."""

from detailer.checks.beams.cage import Cage, Face, Layer
from detailer.checks.log import PLAY, Log, Spot
from detailer.checks.places import span_place, station_place, support_place
from detailer.codes import bending, en1992, p100
from detailer.model.bars import Bars, Role
from detailer.model.members import Bearing
from detailer.resistance.setting import BeamEnd, Setting

_DEPTH_LOST = 10  # mm under the depth that the cover implies; less is within placing tolerance


def check_flexure(cage: Cage, setting: Setting, log: Log) -> None:
    _check_size(cage, log)
    _check_asked(cage, log)
    _check_through_bars(cage, log)
    beam = cage.beam
    for face in cage.faces:
        if face.bearing is not Bearing.FREE:
            spot = log.at(beam, support_place(beam, face.support))
            _check_section(cage.top, face.inside, spot)
            if not beam.spans[face.span].forces:
                _check_depth(cage.top, face.inside, beam.supports[face.support].top, spot)
            if face.bearing is Bearing.COLUMN:
                _check_hinge(cage, face, setting, spot)
    for index, span in enumerate(beam.spans):
        if not cage.is_cantilever(index):
            spot = log.at(beam, span_place(beam, index))
            _check_section(cage.bottom, (span.start + span.end) / 2, spot)
            if not span.forces:
                _check_depth(cage.bottom, (span.start + span.end) / 2, span.bottom, spot)


def _check_size(cage: Cage, log: Log) -> None:
    beam, rules, spot = cage.beam, log.rules, log.at(cage.beam, "section")
    if beam.seismic:
        least = max(rules["beam_least_width"], beam.h / 4)
        spot.at_least("beam.size", "the width", beam.b, least, "Widen the beam")
    if beam.h >= rules["side_bar_depth"] and all(bars.role is not Role.SIDE for bars in beam.sets):
        text = f"a beam {beam.h:g} mm deep has no side bars. Add them, to keep cracks in the web fine"
        spot.say("beam.side_bars", text, "warning", 0, 2)


def _check_asked(cage: Cage, log: Log) -> None:
    """Top bars work for a quarter of the larger adjoining span past each face, and to a cantilever's tip.

    In a span that has forces, the proof of bending says how far they must go.
    """
    beam = cage.beam
    for index, span in enumerate(beam.spans):
        _check_area(cage.bottom, span.start, span.end, span.bottom, log.at(beam, span_place(beam, index)))
    for index, support in enumerate(beam.supports):
        adjoining = range(len(beam.spans))[max(index - 1, 0) : index + 1]
        reach = max(beam.spans[own].clear for own in adjoining) / 4
        before, after = (
            PLAY / 2 if beam.spans[own].forces else reach for own in (adjoining[0], adjoining[-1])
        )
        low, high = support.start - before, support.end + after
        for span in (beam.spans[own] for own in adjoining if cage.is_cantilever(own)):
            low, high = min(low, span.start), max(high, span.end)
        low, high = max(low, beam.spans[0].start), min(high, beam.spans[-1].end)
        _check_area(cage.top, low, high, support.top, log.at(beam, support_place(beam, index)))


def _check_area(layer: Layer, low: float, high: float, asked: Bars, spot: Spot) -> None:
    station = min(layer.stations(low, high), key=layer.area, default=low)
    what = f"the fully anchored {layer.name} steel, {station:.0f} mm from the beam's first point,"
    advice = f"The design results ask for {asked}: add bars, or carry them further"
    spot.at_least(f"beam.{layer.name}_steel", what, layer.area(station), asked.area, advice, "mm²")


def _check_through_bars(cage: Cage, log: Log) -> None:
    beam, rules = cage.beam, log.rules
    thin = rules["beam_through_bar"] if beam.seismic else 0
    most = max(cage.top.area(face.inside) for face in cage.faces)
    for layer in cage.layers:
        for station in layer.stations(beam.spans[0].start, beam.spans[-1].end):
            spot = log.at(beam, station_place(beam, station))
            count = sum(rod.diameter >= thin for rod in layer.at(station))
            what = (
                f"the number of {layer.name} bars{f' of Ø{thin:g} or more' if thin else ''} that run through"
            )
            advice = "Give corner bars that are thick enough, over the whole length"
            if spot.at_least("beam.through_bars", what, count, 2, advice, "") and layer.top and beam.seismic:
                what, advice = "the top steel that runs through", "Carry more of the support bars through"
                least = rules["through_share"] * most
                spot.at_least("beam.through_bars", what, layer.area(station), least, advice, "mm²")


def _check_section(layer: Layer, station: float, spot: Spot) -> None:
    beam, rules = layer.beam, layer.rules
    area, depth, what = layer.area(station), layer.depth(station), f"the {layer.name} steel"
    ratio = max(en1992.least_tension_ratio(rules), p100.least_tension_ratio(rules) * beam.seismic)
    advice = f"That is {ratio:.2%} of b·d: give more {layer.name} bars"
    spot.at_least("beam.least_steel", what, area, ratio * beam.b * depth, advice, "mm²")
    most = rules["greatest_steel_ratio"] * beam.b * beam.h
    spot.at_most("beam.greatest_steel", what, area, most, "Use a larger section", "mm²")


def _check_depth(layer: Layer, station: float, asked: Bars, spot: Spot) -> None:
    beam, depth, what = layer.beam, layer.depth(station), f"the {layer.name} steel"
    link = max(span.stirrups.critical.diameter for span in beam.spans)
    implied = beam.h - beam.cover - link - max(asked.diameters) / 2
    if depth < implied - _DEPTH_LOST:
        text = (
            f"the effective depth of {what} is {depth:.0f} mm as placed, where one layer at the cover would "
            f"give {implied:.0f} mm. Check the resistance with the depth as placed"
        )
        spot.say("beam.effective_depth", text, "warning", depth, implied)


def _check_hinge(cage: Cage, face: Face, setting: Setting, spot: Spot) -> None:
    """The top is in tension under one sway, and the bottom under the other."""
    rules, share = cage.rules, cage.rules["beam_compression_share"]
    for pulled, pressed in (cage.layers, cage.layers[::-1]):
        found = min(map(pressed.area, pressed.stations(*cage.critical(face))), default=0)
        what, least = f"the {pressed.name} steel in the critical region", share * pulled.area(face.inside)
        advice = f"That is {share:.0%} of the {pulled.name} steel: give more {pressed.name} bars"
        spot.at_least("beam.compression_steel", what, found, least, advice, "mm²")
    top, bottom = (layer.area(face.inside) for layer in cage.layers)
    found = en1992.neutral_axis(cage.beam.b, top, bottom, cage.bottom.inset(face.inside), rules)
    most = rules["beam_neutral_axis"] * cage.top.depth(face.inside)
    advice = "Give more bottom bars, a larger section or a stronger concrete"
    spot.at_most("beam.neutral_axis", "the depth xu in compression, hogging,", found, most, advice)
    inset = cage.top.inset(face.inside)
    found = en1992.neutral_axis(cage.beam.b, bottom, top, inset, rules)
    most = rules["beam_neutral_axis"] * cage.bottom.depth(face.inside)
    if found > most and (wings := setting.overhangs_at(BeamEnd(cage.beam, face.span, int(face.sense < 0)))):
        overhang, thickness = sum(width for _, width in wings), min(wing.slab.thickness for wing, _ in wings)
        in_flange = bending.block(rules)[1] * overhang * thickness / rules.fyd
        found = max(
            en1992.neutral_axis(cage.beam.b + overhang, bottom, top, inset, rules),
            en1992.neutral_axis(cage.beam.b, bottom - in_flange, top, inset, rules),
        )
    advice = "That counts the flange: give more top bars, a larger section or a stronger concrete"
    spot.at_most("beam.neutral_axis", "the depth xu in compression, sagging,", found, most, advice)

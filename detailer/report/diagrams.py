"""Demand drawn under resistance: along beams, in columns and over slabs."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.ndimage import zoom

from detailer.designer.flat import FlatStatics
from detailer.designer.floors import FloorStatics
from detailer.model.forces import read_at
from detailer.model.geometry import Array
from detailer.report.charts import BLUE, GREY, INK, PAGE_WIDTH, RED, Chart, padded
from detailer.report.document import Document, fixed
from detailer.report.plan import draw_frame
from detailer.resistance.beams import PLACES, LoadedSpan
from detailer.resistance.columns import LoadedLift
from detailer.resistance.proof import Proof

_BEAM_SIZE, _COLUMN_SIZE = (PAGE_WIDTH / 2, 44), (PAGE_WIDTH / 3, 54)


def _beam_chart(spans: Sequence[LoadedSpan], reach: tuple[float, float], title: str) -> Chart:
    supports = spans[0].beam.supports
    chart = Chart(_BEAM_SIZE, (supports[0].start, supports[-1].end), reach, title)
    chart.axes(x_ticks=[(own.station, own.place) for own in supports])
    for own in supports:
        chart.area([own.start, own.end, own.end, own.start], np.repeat(reach, 2), GREY, 0.2)
    return chart


def _under(chart: Chart, stations: Array, demand: Array, resistance: Array) -> None:
    chart.area([stations[0], *stations, stations[-1]], [0, *demand, 0], BLUE)
    chart.line(stations, demand, BLUE, 0.25)
    middles = np.concatenate([stations[:1], (stations[1:] + stations[:-1]) / 2, stations[-1:]])
    chart.line(np.repeat(middles, 2)[1:-1], np.repeat(resistance, 2), RED, 0.3)


def moment_chart(document: Document, spans: Sequence[LoadedSpan]) -> Chart:
    """Drawn on the side in tension."""
    curves = [
        (own, sign * own.moments(sign < 0), sign * own.resistances(sign < 0))
        for own in spans
        for sign in (-1, 1)
    ]
    low, high = padded(*(np.concatenate(own[1:]) for own in curves))
    chart = _beam_chart(spans, (high, low), document.say("moment_chart"))
    for own, demand, resistance in curves:
        _under(chart, own.stations, demand, resistance)
    for own in spans:
        chart.line(own.stations, -read_at(own.forces.hogging, PLACES), INK, 0.12, dashed=True)
        chart.line(own.stations, read_at(own.forces.sagging, PLACES), INK, 0.12, dashed=True)
    chart.legend("MRd", RED)
    chart.legend(document.say("shifted"), BLUE)
    chart.legend(document.say("analysed"), INK, dashed=True)
    return chart


def shear_chart(document: Document, spans: Sequence[LoadedSpan]) -> Chart:
    reach = padded(*(own.link_shears for own in spans), *(own.link_resistances for own in spans))
    chart = _beam_chart(spans, reach, document.say("shear_chart"))
    for own in spans:
        _under(chart, own.stations, own.link_shears, own.link_resistances)
        chart.line(own.stations, read_at(own.forces.shear, PLACES), INK, 0.12, dashed=True)
    chart.legend("VRd,s", RED)
    chart.legend(document.say("capacity_shear"), BLUE)
    chart.legend(document.say("analysed"), INK, dashed=True)
    return chart


def _storey(document: Document, lift: LoadedLift) -> str:
    return document.storey(lift.lift.foot, lift.lift.head)


def _combination(proof: Proof) -> tuple[float, float, float]:
    return proof.figures["NEd, kN"], proof.figures["Mx, kNm"], proof.figures["My, kNm"]


def interaction_chart(document: Document, lift: LoadedLift, proof: Proof) -> Chart:
    """The surface is cut along the moment of the governing combination."""
    axial, mx, my = _combination(proof)
    axials, points = np.linspace(*lift.surface.axial_range, 41), np.array(lift.combinations)
    cut, about_x = (
        np.array([lift.surface.resistance(own, way) for own in axials]) / 1e6 for way in ((mx, my), (1, 0))
    )
    moments = np.hypot(points[:, 1], points[:, 2])
    title = f"M [kNm] → N [kN] ↑, {_storey(document, lift)}, {lift.lift.bars}"
    chart = Chart(
        _COLUMN_SIZE, padded(cut, about_x, moments), padded(axials / 1000, points[:, 0]), title
    ).axes()
    chart.line(about_x, axials / 1000, GREY, 0.25, dashed=True)
    chart.line(cut, axials / 1000, RED)
    chart.dots(moments, points[:, 0], BLUE, 0.4)
    chart.dots(math.hypot(mx, my), axial, INK, 0.8)
    chart.legend("MRd", RED)
    chart.legend("MRd,x", GREY, dashed=True)
    chart.legend("Ed", BLUE, dot=True)
    return chart


def contour_chart(document: Document, lift: LoadedLift, proof: Proof) -> Chart:
    axial, mx, my = _combination(proof)
    contour = lift.surface.contour(1000 * axial) / 1e6
    contour = np.vstack([contour, contour[:1]])
    reach = padded(contour, [mx, my])
    title = f"Mx → My ↑ [kNm], {_storey(document, lift)}, N = {fixed(axial)} kN"
    chart = Chart(_COLUMN_SIZE, reach, reach, title, (10, 5, 10, 9)).axes()
    chart.line(contour[:, 0], contour[:, 1], RED)
    chart.line([0, mx], [0, my], INK, 0.2)
    chart.dots(mx, my, INK, 0.8)
    chart.legend("MRd", RED)
    chart.legend(document.say("governing"), INK, dot=True)
    return chart


def slab_map(
    document: Document, floor: FloorStatics, flat: FlatStatics | None, top: bool, axis: int
) -> Chart:
    grid, fields = floor.grid, floor.hogging if top else floor.sagging
    title = document.say("hogging_map" if top else "sagging_map", axis="xy"[axis])
    chart = Chart.plan(PAGE_WIDTH / 2, 52, grid.extents, title, 4.5)
    # Scaled to the design moments: the hogging on the axes peaks sharply at an opening's corner.
    panels = [*floor.forces.values(), *([flat.panel_forces] if flat else [])]
    heads = {spot: flat.hogging(spot) for spot in flat.heads} if flat and top else {}
    moments = [(*own.top, own.edge) if top else own.bottom for own in panels]
    step = chart.shade_key(max(map(max, [*moments, *heads.values()])))
    for bay, field in zip(floor.panels, fields[axis], strict=True):
        low, size = grid.at(bay), grid.size(bay)
        chart.shade(low, low + size, zoom(field, 3, order=1, mode="nearest"), step)
        x, y = low + size / 2
        if not (forces := floor.forces.get(bay)):
            chart.label(x, y, "" if top else fixed(field.max(), 1))
            continue
        moment = (forces.top if top else forces.bottom)[axis]
        chart.label(x, y, fixed(moment, 1) if moment else "", (0, 1.3 * top))
        if top and forces.edge:
            chart.label(x, y, f"({forces.edge:.1f})", (0, -1.3))
    for spot, hogging in heads.items():
        x, y = grid.at(spot)
        chart.label(x, y, fixed(hogging[axis], 1), (0, 3))
    draw_frame(chart, grid, 2.3)
    return chart

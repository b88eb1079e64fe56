"""Bars: a type with its geometry for each mark, and one element for each set."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple
from functools import lru_cache
from itertools import islice

import numpy as np

from detailer.ifc.concrete import Host
from detailer.ifc.document import Document, Value, label, rounded
from detailer.ifc.step import Entity, Typed
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array, frame, steadily_rounded
from detailer.model.shape import Arc, Shape, bar_area
from detailer.model.spiral import Spiral
from detailer.schedule.iso3766 import LETTERS, shape_code
from detailer.schedule.rows import nominal_mass

_Copies = list[tuple[float, ...]]  # for each bar, three axes and an origin in a row

# A role that is not here is user-defined, under its own name.
PREDEFINED = {
    Role.MAIN: "MAIN",
    Role.TOP: "MAIN",
    Role.BOTTOM: "MAIN",
    Role.STARTER: "ANCHORING",
    Role.HOOP: "LIGATURE",
    Role.INNER_TIE: "LIGATURE",
    Role.SIDE_TIE: "LIGATURE",
    Role.EDGE: "EDGE",
    Role.TRIMMER: "EDGE",
    Role.U_BAR: "EDGE",
    Role.EXTRA: "MAIN",
    Role.PUNCHING: "PUNCHING",
    Role.BASE_DOWEL: "ANCHORING",
    Role.FLOOR_DOWEL: "ANCHORING",
    Role.ANCHOR: "ANCHORING",
}


class Steel:
    def __init__(self, document: Document, marks: Mapping[Shape, str], project: Entity) -> None:
        self._document, self._marks, self._project = document, marks, project
        self._style = document.surface_style("Steel", (0.62, 0.24, 0.14), transparency=0.0)
        self._types: dict[Shape, Entity] = {}
        self._operators: dict[tuple[float, ...], Entity] = {}

    def add(self, host: Host) -> None:
        """The host's bars as one cage. It stands beside the host, as some viewers hide what has parts."""
        sets = [bars for bars in host.sets if bars.count]
        if not sets:
            return
        document = self._document
        cage = document.rooted(
            "IfcElementAssembly",
            host.identity,
            Name=host.element.Name,
            Description=host.element.Description,
            ObjectPlacement=document.placement(host.storey),
            AssemblyPlace="SITE",
            PredefinedType="REINFORCEMENT_UNIT",
        )
        firsts, copies = _placed(sets, host.storey.Elevation)
        elements = [self._set(*own, host, cage) for own in zip(sets, firsts, copies, strict=True)]
        document.relate("IfcRelContainedInSpatialStructure", host.storey, cage)
        document.relate("IfcRelAggregates", cage, *elements)
        document.relate("IfcRelAssignsToProduct", host.element, cage, *elements)

    def _set(self, bars: BarSet, first: Array, copies: _Copies, host: Host, cage: Entity) -> Entity:
        document, shape = self._document, bars.shape
        if shape not in self._types:
            self._types[shape] = self._type(shape)
        bar_type, mark = self._types[shape], self._marks[shape]
        # A run of spaced bars is the same run when some of them shift to pass another member's steel.
        run = (bars.part, str(bars.zone), _spacing(bars.spacing or 0))
        places = run if bars.spacing else sorted(rounded(bars.corners.mean(axis=1), 1))
        element = document.rooted(
            "IfcReinforcingBar",
            (host.identity, bar_type.GlobalId, bars.role.value, places),
            Name=f"{mark}: {bars.count}Ø{shape.diameter}" + (f"/{bars.spacing:g}" if bars.spacing else ""),
            ObjectType=bars.role.value,
            ObjectPlacement=document.placement(cage, first),
            Representation=self._copies(copies, bar_type.RepresentationMaps[0]),
            Tag=mark,
            SteelGrade=shape.steel,
            PredefinedType=PREDEFINED.get(bars.role, "USERDEFINED"),
            **_sizes(shape),
        )
        document.relate("IfcRelDefinesByType", bar_type, element)
        document.made_of(element, shape.steel, "steel")
        self._describe(element, bars, host)
        return element

    def _copies(self, copies: _Copies, source: Entity) -> Entity:
        items = self._document.file.add_mapped_items(source, [*map(self._operator, copies)])
        return self._document.product_shape(self._document.body_of("MappedRepresentation", items))

    def _operator(self, key: tuple[float, ...]) -> Entity:
        if key not in self._operators:
            document = self._document
            x, y, z = (document.direction(key[start : start + 3]) for start in (0, 3, 6))
            self._operators[key] = document.add(
                "IfcCartesianTransformationOperator3D", x, y, document.point(key[9:]), None, z
            )
        return self._operators[key]

    def _describe(self, element: Entity, bars: BarSet, host: Host) -> None:
        """Length and weight are the schedule's, for the whole set."""
        length = bars.count * bars.shape.length
        quantities = {
            "Count": ("IfcQuantityCount", float(bars.count)),
            "Length": ("IfcQuantityLength", float(length)),
            "Weight": ("IfcQuantityWeight", round(length / 1000 * nominal_mass(bars.shape.diameter), 5)),
        }
        self._document.quantify(element, "Qto_ReinforcingElementBaseQuantities", quantities)
        placing = {
            "Host": ("IfcLabel", label(host.element.Name)),
            "Role": ("IfcLabel", bars.role.value),
            "Zone": ("IfcLabel", bars.zone.value if bars.zone else None),
            "Spacing": ("IfcPositiveLengthMeasure", _spacing(bars.spacing) if bars.spacing else None),
            "Notes": ("IfcText", ", ".join(bars.notes) or None),
        }
        self._document.describe(element, "Detailer_Placing", placing)

    def _type(self, shape: Shape) -> Entity:
        document, code = self._document, shape_code(shape)
        identity = repr([shape.steel, *(rounded(field, 2) for field in astuple(shape)[1:])])
        solid = document.add("IfcSweptDiskSolid", self._directrix(shape), shape.diameter / 2)
        document.add("IfcStyledItem", solid, [self._style])
        body = document.body_of("AdvancedSweptSolid", [solid])
        letters = {letter: float(code.dimensions[letter]) for letter in LETTERS if letter in code.dimensions}
        bar_type = document.rooted(
            "IfcReinforcingBarType",
            identity,
            Name=f"{self._marks[shape]}: Ø{shape.diameter} L={shape.length}",
            HasPropertySets=[document.property_set("Detailer_Bending", _bending(shape, letters), identity)],
            RepresentationMaps=[document.add("IfcRepresentationMap", document.axes(np.eye(4)), body)],
            Tag=self._marks[shape],
            PredefinedType="NOTDEFINED",  # one mark may do several jobs
            BendingShapeCode=code.code,
            BendingParameters=[Typed("IfcLengthMeasure", value) for value in letters.values()],
            **_sizes(shape),
        )
        document.made_of(bar_type, shape.steel, "steel")
        document.relate("IfcRelDeclares", self._project, bar_type)
        return bar_type

    def _directrix(self, shape: Shape) -> Entity:
        document = self._document
        points, segments = [shape.path[0].start], []
        for piece in shape.path:
            first = len(points)
            points += [piece.middle, piece.end] if isinstance(piece, Arc) else [piece.end]
            kind = "IfcArcIndex" if isinstance(piece, Arc) else "IfcLineIndex"
            segments.append(Typed(kind, list(range(first, len(points) + 1))))
        coordinates = document.add("IfcCartesianPointList3D", rounded(points, 7))
        return document.add("IfcIndexedPolyCurve", coordinates, segments, False)


def _placed(sets: Sequence[BarSet], elevation: float) -> tuple[Array, list[_Copies]]:
    """Each set's first bar in its storey, and its bars from that one: so like sets share their operators."""
    firsts, counts = np.array([bars.placements[0] for bars in sets]), [bars.count for bars in sets]
    placements = np.concatenate([bars.placements for bars in sets])
    relative = (np.linalg.inv(firsts).repeat(counts, axis=0) @ placements)[:, :3].transpose(0, 2, 1)
    turns, shifts = steadily_rounded(relative[:, :3], 10).reshape(-1, 9), steadily_rounded(relative[:, 3], 3)
    rows = map(tuple, np.hstack([turns, shifts]).tolist())
    return frame((0, 0, -elevation)) @ firsts, [[*islice(rows, count)] for count in counts]


@lru_cache(maxsize=256)
def _spacing(mm: float) -> float:
    return rounded(mm, 1)


def _sizes(shape: Shape) -> dict[str, object]:
    return {
        "NominalDiameter": float(shape.diameter),
        "CrossSectionArea": round(bar_area(shape.diameter) / 1e6, 9),
        "BarLength": round(shape.cut_length, 1),
        "BarSurface": "TEXTURED",
    }


def _bending(shape: Shape, letters: Mapping[str, float]) -> dict[str, Value]:
    """IFC gives bending parameters no names, so they are repeated here under their letters."""
    code = shape_code(shape)
    windings = shape.windings if isinstance(shape, Spiral) else ()
    kinds = {"c": "IfcReal"} if windings else {}  # a count of turns
    return {
        "ShapeCode": ("IfcLabel", code.code),
        "HookStart": ("IfcInteger", code.hook_start),
        "HookEnd": ("IfcInteger", code.hook_end),
        **{letter: (kinds.get(letter, "IfcLengthMeasure"), value) for letter, value in letters.items()},
        "Mandrel": ("IfcLengthMeasure", float(shape.mandrel) if shape.turns else None),
        "ScheduledLength": ("IfcLengthMeasure", float(shape.length)),
        "TurnsAndPitches": (
            "IfcText",
            " + ".join(f"{own.turns:g} x {own.pitch}" for own in windings) or None,
        ),
    }

"""Members as extruded solids, with their material, properties and volume."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import cast

from shapely import LinearRing, Polygon, orient_polygons

from detailer.ifc.document import Document, label, rounded
from detailer.ifc.step import Entity
from detailer.model.bars import BarSet
from detailer.model.building import Model
from detailer.model.geometry import Solid, frame
from detailer.model.jackets import Bay, Existing
from detailer.model.masonry import Brickwork, Cast
from detailer.model.members import Column, Member, Stair

CLASSES = {
    "beam": ("Beam", "BEAM"),
    "column": ("Column", "COLUMN"),
    "slab": ("Slab", "FLOOR"),
    "parapet": ("Wall", "PARAPET"),
}


@dataclass(frozen=True)
class Host:
    """A concrete element in the file, and the bars that belong to it."""

    element: Entity
    identity: tuple[str, ...]
    storey: Entity
    sets: Sequence[BarSet]


class Concrete:
    def __init__(self, document: Document, model: Model, storeys: Mapping[str, Entity]) -> None:
        self._document, self._model, self._storeys = document, model, storeys
        self._style = document.surface_style("Concrete", (0.75, 0.75, 0.73), transparency=0.5)

    def add(self, member: Member) -> list[Host]:
        """A column is an element in each storey; any other member is one element."""
        if not isinstance(member, Column):
            return [self._host(member, (member.key,), member.level, member.solids, member.sets)]
        return [
            self._host(
                member,
                (member.key, lift.foot),
                lift.foot,
                [solid],
                [s for s in member.sets if s.part == part],
            )
            for part, (lift, solid) in enumerate(zip(member.lifts, member.solids, strict=True))
        ]

    def add_brickwork(self, own: Brickwork) -> None:
        document, level = self._document, list(self._model.levels)[own.storey]
        storey = self._storeys[level]
        element = document.rooted(
            "IfcWall",
            ("brickwork", own.wall.place, level),
            Name=label(own.wall.name),
            Description=own.wall.place,
            ObjectPlacement=document.placement(storey),
            PredefinedType="SOLIDWALL",
        )
        items = [self._extrusion(solid, storey.Elevation, self._brick_style) for solid in own.solids]
        element.Representation = document.product_shape(document.body_of("SweptSolid", items))
        document.made_of(element, "Masonry", "brick")
        document.relate("IfcRelContainedInSpatialStructure", storey, element)
        status = "EXISTING" if own.is_existing else "NEW"
        common = {"Status": ("IfcLabel", status), "LoadBearing": ("IfcBoolean", True)}
        document.describe(element, "Pset_WallCommon", common)

    def add_existing(self, own: Existing) -> None:
        kind, predefined = ("Slab", "FLOOR") if own.kind == "slab" else ("Footing", "STRIP_FOOTING")
        document, storey = self._document, self._storeys[own.level]
        element = document.rooted(
            f"Ifc{kind}",
            ("existing", own.level),
            Name=f"Existing {own.kind}",
            ObjectPlacement=document.placement(storey),
            PredefinedType=predefined,
        )
        items = [self._extrusion(solid, storey.Elevation, self._old_style) for solid in own.solids]
        element.Representation = document.product_shape(document.body_of("SweptSolid", items))
        document.made_of(element, "Existing concrete", "concrete")
        document.relate("IfcRelContainedInSpatialStructure", storey, element)
        common = {"Status": ("IfcLabel", "EXISTING"), "LoadBearing": ("IfcBoolean", True)}
        document.describe(element, f"Pset_{kind}Common", common)

    @cached_property
    def _old_style(self) -> Entity:
        return self._document.surface_style("Existing concrete", (0.5, 0.47, 0.42), transparency=0.5)

    @cached_property
    def _brick_style(self) -> Entity:
        return self._document.surface_style("Masonry", (0.75, 0.42, 0.3), transparency=0.5)

    def _host(
        self,
        member: Member,
        identity: tuple[str, ...],
        level: str,
        solids: Sequence[Solid],
        sets: Sequence[BarSet],
    ) -> Host:
        document, storey = self._document, self._storeys[level]
        if isinstance(member, Stair):
            element = self._stair(member, storey)
        else:
            classed = member.ifc_class if isinstance(member, Cast) else CLASSES[member.kind]
            element = self._element(member, *classed, identity, storey, solids)
        document.relate("IfcRelContainedInSpatialStructure", storey, element)
        minutes = self._model.fire.get(member.kind)
        common = {
            "Reference": ("IfcIdentifier", label(member.name)),
            "LoadBearing": ("IfcBoolean", member.kind != "parapet"),
            "FireRating": ("IfcLabel", f"R{minutes}" if minutes else None),
            "Status": ("IfcLabel", "NEW" if self._model.existing else None),
        }
        document.describe(element, f"Pset_{element.ifc_class.removeprefix('Ifc')}Common", common)
        return Host(element, identity, storey, sets)

    def _stair(self, stair: Stair, storey: Entity) -> Entity:
        whole = self._element(stair, "Stair", "HALF_TURN_STAIR", (stair.key,), storey, ())
        for number, solid in enumerate(stair.solids):
            kind = ("Slab", "LANDING") if solid.is_upright else ("StairFlight", "STRAIGHT")
            part = self._element(stair, *kind, (stair.key, str(number)), storey, [solid])
            part.ObjectPlacement.PlacementRelTo = whole.ObjectPlacement
            if not solid.is_upright:
                part.NumberOfRisers, part.NumberOfTreads = stair.risers, stair.risers - 1
                part.RiserHeight, part.TreadLength = rounded((stair.riser, stair.going), 3)
            self._document.relate("IfcRelAggregates", whole, part)
        return whole

    def _element(
        self,
        member: Member,
        kind: str,
        predefined: str,
        identity: tuple[str, ...],
        storey: Entity,
        solids: Sequence[Solid],
    ) -> Entity:
        document, rules = self._document, self._model.rules
        element = document.rooted(
            f"Ifc{kind}",
            identity,
            Name=label(member.name),
            Description=member.place or None,
            Tag=label(member.key),
            ObjectPlacement=document.placement(storey),
            PredefinedType=predefined,
        )
        if not solids:
            return element
        items = [self._extrusion(solid, storey.Elevation, self._style) for solid in solids]
        element.Representation = document.product_shape(document.body_of("SweptSolid", items))
        concrete = member.concrete if isinstance(member, Bay) else rules.concrete.name
        document.made_of(element, concrete, "concrete")
        general = {
            "StrengthClass": ("IfcLabel", concrete),
            "ExposureClass": ("IfcLabel", None if isinstance(member, Bay) else label(rules.exposure)),
            "ConcreteCover": ("IfcPositiveLengthMeasure", float(member.cover)),
        }
        document.describe(element, "Pset_ConcreteElementGeneral", general)
        volume = rounded(sum(solid.volume for solid in solids) / 1e9, 6)
        document.quantify(element, f"Qto_{kind}BaseQuantities", {"NetVolume": ("IfcQuantityVolume", volume)})
        return element

    def _extrusion(self, solid: Solid, elevation: float, style: Entity) -> Entity:
        document = self._document
        # Points that lie on a straight edge, or on each other, make some viewers lose faces.
        plan = cast(Polygon, orient_polygons(solid.profile.simplify(0.01)))
        outer, holes = self._loop(plan.exterior), [self._loop(hole) for hole in plan.interiors]
        if holes:
            profile = document.add("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, holes)
        else:
            profile = document.add("IfcArbitraryClosedProfileDef", "AREA", None, outer)
        position = document.axes(frame((0, 0, -elevation)) @ solid.frame)
        upwards = document.direction((0.0, 0.0, 1.0))
        item = document.add("IfcExtrudedAreaSolid", profile, position, upwards, rounded(solid.depth, 3))
        document.add("IfcStyledItem", item, [style])
        return item

    def _loop(self, ring: LinearRing) -> Entity:
        return self._document.add("IfcPolyline", [self._document.point(p) for p in rounded(ring.coords, 3)])

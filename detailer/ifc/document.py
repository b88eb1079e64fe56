"""An IFC4 file being written: shared geometry, repeatable GUIDs, and relations gathered to the end."""

import base64
import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from string import ascii_lowercase, ascii_uppercase, digits
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from detailer.ifc.schema import ATTRIBUTES
from detailer.ifc.step import Entity, StepFile, Typed, Written
from detailer.model.geometry import Array, steadily_rounded

Value = tuple[str, object]  # an IFC type and a value of it

LONGEST_LABEL = 255

_GUID_DIGITS = bytes.maketrans(
    f"{ascii_uppercase}{ascii_lowercase}{digits}+/".encode(),
    f"{digits}{ascii_uppercase}{ascii_lowercase}_$".encode(),
)


def label(text: str) -> str | None:
    return text[:LONGEST_LABEL] or None


def rounded(values: ArrayLike, decimals: int) -> Any:
    """As nested lists."""
    return steadily_rounded(values, decimals).tolist()


class Document:
    def __init__(self, namespace: str) -> None:
        """GUIDs are the same for the same `namespace` and identity, and differ otherwise."""
        self.file = StepFile()
        self.add = self.file.add
        self._namespace = namespace
        self._identities: Counter[str] = Counter()
        self._shared: dict[tuple[object, ...], Entity] = {}
        self._axes: dict[bytes, Entity] = {}
        self._related: dict[tuple[str, Entity], list[Entity]] = {}
        self.context = self.add(
            "IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes(np.eye(4))
        )
        self.body = self.subcontext("Body", "MODEL_VIEW")

    def subcontext(self, name: str, view: str) -> Entity:
        return self.add(
            "IfcGeometricRepresentationSubContext", name, "Model", ParentContext=self.context, TargetView=view
        )

    def rooted(self, ifc_class: str, identity: object, **attributes: object) -> Entity:
        """An entity with a GUID, which follows from the text of `identity`."""
        name = repr((self._namespace, ifc_class, identity))
        self._identities[name] += 1
        digest = hashlib.sha256(f"{name}{self._identities[name]}".encode()).digest()
        guid = base64.b64encode(bytes(2) + digest[:16])[2:].translate(_GUID_DIGITS)  # 128 bits in 22 digits
        return self.add(ifc_class, guid.decode(), **attributes)

    def shared(self, ifc_class: str, *attributes: object) -> Entity:
        """One entity for equal attributes, which must be plain values."""
        key = (ifc_class, *attributes)
        if key not in self._shared:
            self._shared[key] = self.add(ifc_class, *attributes)
        return self._shared[key]

    def point(self, coordinates: Iterable[float]) -> Entity:
        return self.shared("IfcCartesianPoint", tuple(coordinates))

    def direction(self, ratios: Iterable[float]) -> Entity:
        return self.shared("IfcDirection", tuple(ratios))

    def axes(self, frame: Array) -> Entity:
        if (packed := frame.tobytes()) not in self._axes:
            self._axes[packed] = self._rounded_axes(frame)
        return self._axes[packed]

    def _rounded_axes(self, frame: Array) -> Entity:
        x, _, z = map(tuple, rounded(frame[:3, :3].T, 10))
        key = ("axes", tuple(rounded(frame[:3, 3], 3)), z, x)
        if key not in self._shared:
            origin = self.point(key[1])
            self._shared[key] = self.add("IfcAxis2Placement3D", origin, self.direction(z), self.direction(x))
        return self._shared[key]

    def placement(self, parent: Entity | None, frame: Array | None = None) -> Entity:
        """`frame` is within the placement of the product `parent`."""
        axes = self.axes(np.eye(4) if frame is None else frame)
        return self.add("IfcLocalPlacement", None if parent is None else parent.ObjectPlacement, axes)

    def body_of(self, kind: str, items: Sequence[Entity] | Written) -> Entity:
        return self.add("IfcShapeRepresentation", self.body, "Body", kind, items)

    def product_shape(self, representation: Entity) -> Entity:
        return self.add("IfcProductDefinitionShape", None, None, [representation])

    def surface_style(self, name: str, colour: Sequence[float], transparency: float) -> Entity:
        shading = self.add("IfcSurfaceStyleShading", self.add("IfcColourRgb", None, *colour), transparency)
        return self.add("IfcSurfaceStyle", name, "BOTH", [shading])

    def made_of(self, element: Entity, material: str, category: str) -> None:
        self.relate("IfcRelAssociatesMaterial", self.shared("IfcMaterial", material, None, category), element)

    def property_set(self, name: str, values: Mapping[str, Value], owner: object = None) -> Entity:
        """Equal sets of one `owner` are one entity. Values of None are left out."""
        given = tuple((key, *value) for key, value in values.items() if value[1] is not None)
        key = (name, given, owner)
        if key not in self._shared:
            properties = [self._property(*entry) for entry in given]
            self._shared[key] = self.rooted("IfcPropertySet", key, Name=name, HasProperties=properties)
        return self._shared[key]

    def _property(self, name: str, ifc_type: str, value: object) -> Entity:
        key = ("property", name, ifc_type, value)
        if key not in self._shared:
            self._shared[key] = self.add("IfcPropertySingleValue", name, None, Typed(ifc_type, value))
        return self._shared[key]

    def describe(self, element: Entity, name: str, values: Mapping[str, Value]) -> None:
        self.relate("IfcRelDefinesByProperties", self.property_set(name, values), element)

    def quantify(self, element: Entity, name: str, values: Mapping[str, Value]) -> None:
        key = (name, *values.items())
        if key not in self._shared:
            quantities = [
                self.shared(kind, what, None, None, value) for what, (kind, value) in values.items()
            ]
            self._shared[key] = self.rooted("IfcElementQuantity", key, Name=name, Quantities=quantities)
        self.relate("IfcRelDefinesByProperties", self._shared[key], element)

    def relate(self, relation: str, one: Entity, *many: Entity) -> None:
        self._related.setdefault((relation, one), []).extend(many)

    def finished(self) -> bytes:
        for (relation, one), many in self._related.items():
            relating, related = (
                next(name for name in ATTRIBUTES[relation] if name.startswith(end))
                for end in ("Relating", "Related")
            )
            self.rooted(
                relation, getattr(one, "GlobalId", None) or one.Name, **{relating: one, related: many}
            )
        return self.file.as_bytes()

"""What design results may give beside a member's bars, or in their place: forces and required areas."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ModelWrapValidatorHandler,
    PrivateAttr,
    model_validator,
)

from detailer.codes.slenderness import METHODS, Method
from detailer.inputs.faults import Fault
from detailer.inputs.fields import Entry, Flag, Level, Number, as_list, choice, length

_LARGEST_FORCE = 1e5  # kN or kNm
_LEAST_AREA, _LARGEST_AREA = 40, 1e5  # mm²


def _in_kilonewtons(value: float) -> float:
    if abs(value) > _LARGEST_FORCE:
        raise Fault(f"{value:g} is too large for a force or a moment", "Give it in kN or kNm")
    return value


def _unsigned(value: float) -> float:
    if value < 0:
        raise Fault(f"{value:g} is negative", "Give its size, without a sign")
    return value


def _in_square_mm(value: float) -> float:
    if value and not _LEAST_AREA <= value <= _LARGEST_AREA:
        raise Fault(f"{value:g} is no likely area of steel", "Give it in mm²; 6.2 cm² is 620")
    return value


def _share(value: float) -> float:
    if not 0 <= value <= 1:
        raise Fault(f"{value:g} is not a share", "Give a figure from 0 to 1")
    return value


def _both_ways(value: object) -> object:
    return value if isinstance(value, list | tuple) else (value, value)


def _ends_both_ways(value: object) -> object:
    is_one_pair = isinstance(value, list | tuple) and not any(isinstance(own, list | tuple) for own in value)
    return (value, value) if is_one_pair else value


def _between(least: float, most: float) -> AfterValidator:
    def checked(value: float) -> float:
        if not least <= value <= most:
            raise Fault(f"{value:g} is out of range", f"Give {least:g} to {most:g}")
        return value

    return AfterValidator(checked)


SecondOrder = Annotated[Method, choice("second-order method", METHODS)]
Force = Annotated[Number, AfterValidator(_in_kilonewtons)]
Size = Annotated[Force, AfterValidator(_unsigned)]
Area = Annotated[Number, AfterValidator(_in_square_mm)]
Sizes = Annotated[tuple[Size, ...], BeforeValidator(as_list), Field(min_length=1)]
Areas = Annotated[list[Area], BeforeValidator(as_list), Field(min_length=1)]
Share = Annotated[Number, AfterValidator(_share)]


class SpanForcesEntry(Entry):
    """kN and kNm, at equal steps from face to face."""

    sagging: Sizes
    hogging: Sizes
    shear: Sizes
    gravity_shear: Sizes | None = None
    gravity_moment: Annotated[tuple[Force, ...], Field(min_length=3)] | None = None
    seismic_shear: Size = 0
    torsion: Size | None = None
    axial: Size | None = None
    sideways: Sizes | None = None


_EffectiveLength = Annotated[float, length(500, 60_000)]
_Flexibility = Annotated[Number, AfterValidator(_unsigned)]
_Ends = tuple[_Flexibility, _Flexibility]
_Ratio = Annotated[Number, _between(-1, 1)]


class BucklingEntry(Entry):
    """The combinations are of first order. Pairs are for a deflection along x and along y."""

    braced: Annotated[tuple[Flag, Flag], BeforeValidator(_both_ways)]
    method: SecondOrder = "curvature"
    length: Annotated[tuple[_EffectiveLength, _EffectiveLength], BeforeValidator(_both_ways)] | None = None
    flexibility: Annotated[tuple[_Ends, _Ends], BeforeValidator(_ends_both_ways)] | None = None
    creep: Annotated[Number, _between(0, 10)] | None = None
    lasting: tuple[Force, Force, Force] | None = None
    moment_ratio: Annotated[tuple[_Ratio, _Ratio], BeforeValidator(_both_ways)] = (1, 1)

    @model_validator(mode="after")
    def _one_source_for_each(self) -> Self:
        for first, second in (("length", "flexibility"), ("creep", "lasting")):
            if getattr(self, first) is not None and getattr(self, second) is not None:
                raise Fault(f'"{first}" would follow from "{second}", and both are given', "Give one of them")
        if any(ratio < 1 and not held for ratio, held in zip(self.moment_ratio, self.braced, strict=True)):
            raise Fault('"moment_ratio" is 1 for a column that is not braced', "Give 1 for that direction")
        return self


class LiftForcesEntry(Entry):
    """kN and kNm; compression is positive."""

    combinations: Annotated[tuple[tuple[Force, Force, Force], ...], Field(min_length=1)]
    shear: tuple[Size, Size] = (0, 0)
    seismic_axial: Annotated[tuple[Force, Force], AfterValidator(lambda pair: tuple(sorted(pair)))] | None = (
        None
    )
    seismic_shear: tuple[Size, Size] = (0, 0)
    fire_axial: Size | None = None
    elastic_shear: tuple[Size, Size] | None = None
    buckling: BucklingEntry | None = None


class PanelForcesEntry(Entry):
    """kN/m and kNm/m; pairs are for the bars along x and along y."""

    bottom: tuple[Size, Size]
    top: tuple[Size, Size]
    edge: Size = 0
    shear: Size | None = None
    beyond_top: Size = 0
    service_share: Share | None = None
    top_reach: Annotated[Share, AfterValidator(lambda share: max(share, 0.25))] = 0.25


class FlightForcesEntry(Entry):
    """kN/m and kNm/m."""

    sagging: Size
    hogging: Size
    shear: Size
    service_share: Share | None = None


class BeamAreas(Entry):
    """mm² for each point and each span; stirrups in mm²/m, all legs together."""

    top: Areas
    bottom: Areas
    stirrups: Areas = [0]


class ColumnAreas(Entry):
    """mm² of all the bars; ties in mm²/m, all legs of one direction together."""

    bars: Area
    ties: Area = 0


class ParapetForcesEntry(Entry):
    """kNm and kN on each metre of its foot, either way."""

    moment: Size
    shear: Size


class SlabAreas(Entry):
    """mm²/m; pairs are for the bars along x and along y."""

    bottom: tuple[Area, Area]
    top: tuple[Area, Area]
    edge: Area = 0


class StairAreas(Entry):
    """mm²/m."""

    bottom: Area
    top: Area = 0


class Reinforced(Entry):
    """An entry that gives forces or areas may leave out its bars, which are then chosen for it."""

    STAND_INS: ClassVar[Mapping[str, Any]] = {}  # enough to set out the concrete with
    _open: frozenset[str] = PrivateAttr(frozenset())

    @property
    def open_keys(self) -> frozenset[str]:
        """Those that hold only a stand-in."""
        return self._open

    @model_validator(mode="wrap")
    @classmethod
    def _with_stand_ins(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        if not isinstance(data, dict) or (data.get("forces") is None and data.get("areas") is None):
            return handler(data)
        missing = {key: value for key, value in cls.STAND_INS.items() if data.get(key) is None}
        entry = handler(data | missing)
        entry._open = frozenset(missing)
        return entry


class BothWays(Entry):
    x: Number
    y: Number


class SwayEntry(Entry):
    """Drifts are shares of the storey's height."""

    level: Level
    axis: Annotated[Literal["x", "y"], choice("axis", ("x", "y"))]
    service_drift: Number
    ultimate_drift: Number | None = None
    theta: Number


class AnalysisEntry(Entry):
    weight_kn: Number
    periods_s: list[Number]
    base_shear_kn: BothWays
    sway: list[SwayEntry] = []

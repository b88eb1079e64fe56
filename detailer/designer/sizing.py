"""Analyses, checks and grows what fails, until a frame passes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from detailer.analysis.plate import forget_panels
from detailer.codes.rules import Rules
from detailer.designer.bars.alike import nominal_proofs
from detailer.designer.bars.choose import Choice, choose_bars
from detailer.designer.entries import open_design
from detailer.designer.grid import Grid
from detailer.designer.sizes import Part, Sizes, first_sizes, grown, is_pinned
from detailer.designer.skeleton import Skeleton
from detailer.designer.statics import Statics
from detailer.errors import InputError, Problem
from detailer.inputs.brief import Brief
from detailer.inputs.resolved import rules_of
from detailer.model.members import Beam, Column, Member
from detailer.resistance.building import sway_proofs
from detailer.resistance.proof import RULES, Proof, Remedy

_STIFFER_COLUMNS = 1.5  # than the beams, each by I/l: then deeper beams do more against sway
_COMFORTABLE_STEEL = 0.009  # As/(b·d) at a beam's support


@dataclass(frozen=True)
class Failure:
    reason: str
    parts: tuple[Part, ...]  # what to grow, best first
    rule: str = ""  # of resistance.proof.RULES, if it is one of those
    fatal: bool = True


@dataclass(frozen=True)
class Step:
    sizes: Sizes
    grown: Mapping[Part, Failure]  # what was then grown, and why


@dataclass(frozen=True, eq=False)
class Sized:
    statics: Statics
    choice: Choice
    steps: tuple[Step, ...]
    failures: tuple[Failure, ...] = ()  # what no size could mend, with the bars at their nominal depth


def size_brief(brief: Brief) -> Sized:
    grid, rules = Grid(brief), rules_of(brief.structure, brief.rules)
    sized = size_frame(grid, rules, first_sizes(grid, rules))
    forget_panels()
    return sized


def size_frame(
    grid: Grid,
    rules: Rules,
    sizes: Sizes,
    steps: tuple[Step, ...] = (),
    margins: Mapping[str, float] | None = None,
) -> Sized:
    """What fails in a size that the brief fixes is left for the checker to report."""
    while True:
        statics = Statics(Skeleton(grid, sizes, rules))
        if not (step := grow(sizes, early := list(_early_failures(statics)), grid)):
            choice = _choice(statics, steps, margins or {})
            if not (step := grow(sizes, late := list(failures_of(choice)), grid)):
                return Sized(statics, choice, steps, (*early, *late))
        steps, sizes = (*steps, step[0]), step[1]


def _choice(statics: Statics, steps: tuple[Step, ...], margins: Mapping[str, float]) -> Choice:
    """It stops short once a section must grow."""
    grid, sizes = statics.skeleton.grid, statics.skeleton.sizes

    def must_grow(so_far: Choice) -> bool:
        return grow(sizes, list(failures_of(so_far)), grid, hopeless=False) is not None

    try:
        return choose_bars(open_design(statics), margins, give_up=must_grow)
    except InputError as error:
        if not steps:
            raise
        # What had room among the first sizes has none among these.
        reason = next(iter(steps[-1].grown.values())).reason
        raise _no_frame(f"{error.problems[0].cause}, and with smaller ones {reason}", sizes) from None


def grow(
    sizes: Sizes, failures: list[Failure], grid: Grid, *, hopeless: bool = True
) -> tuple[Step, Sizes] | None:
    """Each part by one step at most. With `hopeless`, a failure that no size can mend is an InputError."""
    larger, parts = sizes, dict[Part, Failure]()
    for failure in failures:
        part = next((own for own in failure.parts if own in parts or grown(sizes, own, grid)), None)
        free = failure.parts and not any(is_pinned(own, grid) for own in failure.parts)
        if hopeless and failure.fatal and part is None and free:
            raise _no_frame(failure.reason, sizes)
        if part and part not in parts:
            parts[part], larger = failure, grown(larger, part, grid) or larger
    return (Step(sizes, parts), larger) if larger != sizes else None


def _no_frame(reason: str, sizes: Sizes) -> InputError:
    beams = " and ".join(f"{width:g} × {depth:g}" for width, depth in sizes.beams)
    column = f"Ø{sizes.column[0]:g}" if sizes.circular else f"{sizes.column[0]:g} × {sizes.column[1]:g}"
    cause = (
        f"a frame will not do: with columns {column}, beams {beams} and a slab of {sizes.slab:g}, {reason}"
    )
    fix = "Try a stronger concrete, the other ductility class, or more even spans; else it needs walls"
    return InputError(Problem("plan", cause, fix))


def _reason(proof: Proof) -> str:
    rule = RULES[proof.rule]
    found = f"{proof.demand:.4g} {rule.unit}".strip()
    return f"{rule.what} is {found}, over the {proof.capacity:.4g} allowed ({proof.place})"


def _early_failures(statics: Statics) -> Iterator[Failure]:
    """What the analysis shows before any bar is chosen."""
    grid, sizes, rules = statics.skeleton.grid, statics.skeleton.sizes, statics.skeleton.rules
    depths: tuple[Part, Part] = "depth_x", "depth_y"
    widths: tuple[Part, Part] = "width_x", "width_y"
    if swaying := [own for own in sway_proofs(statics.earthquake.sway, rules) if not own.holds]:
        for proof in swaying:
            axis = proof.part
            (width, depth), lengths = (
                sizes.beams[axis],
                [grid.length(e) for e in grid.edges if e.axis == axis],
            )
            column = 12 * sizes.column_inertia(axis) / max(grid.brief.plan.storeys)
            beams_first = column > _STIFFER_COLUMNS * width * depth**3 * len(lengths) / sum(lengths)
            first: tuple[Part, Part] = (depths[axis], "column") if beams_first else ("column", depths[axis])
            yield Failure(_reason(proof), (*first, widths[axis]), proof.rule)
        return
    ratios: dict[Part, float] = {}
    for (spot, _), lift in statics.lifts.items():
        part: Part = "inner" if spot in grid.bare else "column"
        squash = statics.skeleton.column_at(spot).column_area * rules.fcd / 1000
        ratios[part] = max(ratios.get(part, 0), max(lift.seismic_axial or (0,)) / squash)
    for part, ratio in ratios.items():
        if ratio > rules["column_axial_limit"]:
            yield Failure(f"the axial ratio νd is {ratio:.2f}", (part,), "column.axial_ratio")
    for (edge, level), forces in statics.spans.items():
        width, depth = statics.skeleton.section(edge, level)
        crowded = (
            1e6 * max(forces.hogging) > _COMFORTABLE_STEEL * width * rules.fyd * 0.88 * (depth - 90) ** 2
        )
        parts: tuple[Part, ...] = (
            ("landing_depth", "landing_width") if level % 1 else (depths[edge.axis], widths[edge.axis])
        )
        if crowded and any(grown(sizes, part, grid) for part in parts):
            yield Failure(f"a beam has a moment of {max(forces.hogging):.0f} kNm", parts, "beam.bending")


def parts_for(remedy: Remedy, member: Member | None) -> tuple[Part, ...]:
    if isinstance(member, Beam):
        depth: Part = (
            "landing_depth" if member.landing else "depth_y" if abs(member.frame[1, 0]) > 0.5 else "depth_x"
        )
        width: Part = "landing_width" if member.landing else "width_y" if depth == "depth_y" else "width_x"
        if remedy == "column":
            return "column", depth, width
        return (width, depth) if remedy in ("beam_width", "links") else (depth, width)
    if isinstance(member, Column) and not any(own.beams for lift in member.lifts for own in lift.joints):
        return ("inner",)
    by_kind: dict[str, tuple[Part, ...]] = {"slab": ("slab",), "stair": ("waist",), "column": ("column",)}
    return by_kind.get(member.kind, ()) if member else ()


def failures_of(choice: Choice) -> Iterator[Failure]:
    model = choice.formwork
    for own in choice.shortfalls:
        member = model.by_key[own.member]
        yield Failure(f"{own.reason} at {member.place}", parts_for(own.remedy, member), fatal=own.breaks_rule)
    if choice.is_whole and not any(own.breaks_rule for own in choice.shortfalls):
        for proof in nominal_proofs(model):
            # No size of the frame helps a parapet: the checks report it.
            if not proof.holds and not proof.rule.startswith("parapet."):
                yield Failure(
                    _reason(proof),
                    parts_for(RULES[proof.rule].remedy, model.by_key.get(proof.member)),
                    proof.rule,
                )

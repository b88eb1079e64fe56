"""Keeps a drawing from build to build. It is made from an excerpt of the model, which is also its key.

So whatever a drawing can read is in its key, and a change to anything else does not draw it again.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from detailer.drawing.style import Style
from detailer.memory import recall
from detailer.model.bars import BarSet
from detailer.model.building import Project
from detailer.model.members import Column, Member
from detailer.model.numbering import Numbering
from detailer.packing import Shared

T = TypeVar("T")
# Plates show the steel that was placed, and not what asked for it.
_UNDRAWN = "source", "forces"
_UNDRAWN_PARTS = {
    "lifts": ("source", "forces", "bars", "ties"),
    "supports": ("top",),
    "spans": ("forces", "bottom", "stirrups"),
    "panels": ("forces",),
}
_copies: WeakKeyDictionary[Member, dict[tuple[bool, bool], Member]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Reads:
    """The members that a drawing needs, by how much of them."""

    whole: Iterable[Member] = ()
    named: Iterable[Member] = ()  # without their bars
    concrete: Iterable[Member] = ()  # without their names either
    only: Iterable[BarSet] | None = None  # of the whole members' bars


def kept(reads: Reads, draw: Callable[..., T], style: Style, *arguments: object) -> T:
    """`draw(style, *arguments)`, for a module's own function. Its views come back finished."""
    seen = excerpt(style, reads)
    originals = [style.model.by_key[member.key] for member in seen.model.members]
    common = [part for member in seen.model.members for part in (*member.solids, *member.sets)]
    outside = Shared([style, style.model, *_with_lifts(originals), *common])
    inside = Shared([seen, seen.model, *_with_lifts(seen.model.members), *common])
    given = inside.unpack(outside.pack(arguments))
    return outside.unpack(recall((draw, seen, given), lambda: inside.pack(draw(seen, *given))))


def excerpt(style: Style, reads: Reads) -> Style:
    model, whole = style.model, set(reads.whole)
    named = whole.union(reads.named)
    shown = named.union(reads.concrete)
    members = tuple(_copy(own, own in named, own in whole) for own in model.members if own in shown)
    if reads.only is not None:
        wanted = set(reads.only)
        members = tuple(_with_only(own, wanted) for own in members)
    marks = {bars.shape: int(model.marks[bars.shape]) for member in members for bars in member.sets}
    numbering = Numbering(marks, meshes=model.numbering.meshes_with(model.mesh_marks))
    project = _without_stamps(model.project)
    own = replace(model, project=project, members=members, numbering=numbering, findings=(), sway=())
    return replace(style, model=own)


def _without_stamps(project: Project) -> Project:
    """Each issue changes these, and only the title block has them."""
    return replace(project, date="", revision="", phase="")


def _copy(member: Member, with_name: bool, with_bars: bool) -> Member:
    """Made once, so that it is hashed once."""
    copies = _copies.setdefault(member, {})
    if (with_name, with_bars) not in copies:
        parts: dict[str, Any] = {
            field: tuple(_without(part, undrawn) for part in getattr(member, field))
            for field, undrawn in _UNDRAWN_PARTS.items()
            if hasattr(member, field)
        }
        name, sets = member.name if with_name else "", member.sets if with_bars else ()
        copies[with_name, with_bars] = replace(_without(member, _UNDRAWN), name=name, sets=sets, **parts)
    return copies[with_name, with_bars]


def _with_only(member: Member, wanted: set[BarSet]) -> Member:
    sets = tuple(bars for bars in member.sets if bars in wanted)
    return member if len(sets) == len(member.sets) else replace(member, sets=sets)


def _without(record: Any, fields: Sequence[str]) -> Any:
    return replace(record, **{field: None for field in fields if hasattr(record, field)})


def _with_lifts(members: Sequence[Member]) -> list[object]:
    return [*members, *(lift for member in members if isinstance(member, Column) for lift in member.lifts)]

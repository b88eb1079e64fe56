"""Ways to break a sound model, and to read what the checker then says. Each returns a new model.

`pick` chooses bars: it is given a set and one bar's centre line in the world, as (points, 3).
"""

from dataclasses import replace

import numpy as np

from detailer.checks.run import check_model
from detailer.model.geometry import to_local, unit
from detailer.model.shape import shape_through


def member_at(model, kind, place=None):
    """The first member of a kind, or the first at a place such as "2/A" or "1/A–3/A"."""
    return next(member for member in model.all(kind) if place in (None, member.place))


def with_member(model, member, **changes):
    """Changes a member's fields, such as what is asked of it, and leaves the rest as laid out."""
    members = (replace(own, **changes) if own.key == member.key else own for own in model.members)
    return replace(model, members=tuple(members))


def asking(model, member, parts, index=None, **changes):
    """Changes one or all of a member's "spans", "supports", "lifts" or "panels"."""
    own = getattr(model.by_key[member.key], parts)
    changed = (replace(part, **changes) if index in (None, n) else part for n, part in enumerate(own))
    return with_member(model, member, **{parts: tuple(changed)})


def with_rules(model, **changes):
    return replace(model, rules=replace(model.rules, **changes))


def role(*roles, frame=None, x=None, y=None, z=None):
    """Picks bars by role, and by the range that their middle lies in, in the world or in `frame`."""

    def pick(bars, points):
        points = points if frame is None else to_local(frame, points)
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        within = (own is None or own[0] <= at <= own[1] for own, at in zip((x, y, z), middle, strict=True))
        return bars.role in roles and all(within)

    return pick


def changed(model, member, pick, change, count=None):
    """`change` takes a set of one bar and gives the sets in its place. `count` limits how many are picked."""
    sets, picked = [], 0
    for bars in model.by_key[member.key].sets:
        own = [n for n, points in enumerate(bars.points) if pick(bars, points)]
        own = own if count is None else own[: count - picked]
        picked += len(own)
        if len(own) < bars.count:
            sets.append(replace(bars, placements=np.delete(bars.placements, own, axis=0)))
        for n in own:
            sets += change(replace(bars, placements=bars.placements[n : n + 1]))
    assert picked, "no bar was picked"
    return with_member(model, member, sets=tuple(sets))


def removed(model, member, pick, count=None):
    return changed(model, member, pick, lambda bar: [], count)


def moved(model, member, pick, by, count=None, *, copy=False):
    """`by` is a vector of the world. With `copy`, the bars also stay where they were."""

    def move(bar):
        placements = bar.placements.copy()
        placements[:, :3, 3] += by
        return [*[bar] * copy, replace(bar, placements=placements)]

    return changed(model, member, pick, move, count)


def reshaped(model, member, pick, count=None, **changes):
    """Changes fields of the shape, such as `diameter` or `mandrel`, about the same corners."""
    return changed(
        model, member, pick, lambda bar: [replace(bar, shape=replace(bar.shape, **changes))], count
    )


def rebent(model, member, pick, bend, count=None):
    """`bend` takes a bar's corners in the world and gives its new ones."""

    def change(bar):
        old = bar.shape
        kept = {"hooked": old.hooked, "lift": old.lift, "ring": old.ring}
        shape, placement = shape_through(
            bend(bar.corners[0].copy()), old.steel, old.diameter, old.mandrel, **kept
        )
        return [replace(bar, shape=shape, placements=placement[None])]

    return changed(model, member, pick, change, count)


def shortened(model, member, pick, by, towards, count=None):
    """Cuts `by` mm, hooks and all, off the end that lies further `towards` a direction of the world."""

    def cut(corners):
        if (corners[-1] - corners[0]) @ np.asarray(towards, float) < 0:
            corners = corners[::-1]
        left = by
        while (leg := np.linalg.norm(corners[-1] - corners[-2])) < left + 100 and len(corners) > 2:
            corners, left = corners[:-1], max(left - leg, 0)  # a stub is too short for its bend
        corners[-1] -= unit(corners[-1] - corners[-2]) * left
        return corners

    return rebent(model, member, pick, cut, count)


def findings(model, rule=None, severity="error"):
    return [own for own in check_model(model) if own.severity == severity and rule in (None, own.rule)]

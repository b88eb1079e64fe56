"""Thin rectangular panels on rigid beams and columns, by bicubic (Bogner-Fox-Schmit) elements."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, reduce
from itertools import product

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from detailer.model.geometry import Array

# Elements are smaller near the supports, where the moments change fastest.
_MESH = np.array([0, 0.015, 0.055, 0.125, 0.225, 0.355, 0.5, 0.645, 0.775, 0.875, 0.945, 0.985, 1])
_CUBICS = np.array([[2, -3, 0, 1], [1, -2, 1, 0], [-2, 3, 0, 0], [1, -1, 0, 0]], float)
_SIZE = len(_MESH) - 1
PLACES = np.linspace(0, 1, 41)  # the shares of a panel's sides at which results are given
NODES = _MESH  # those at which reactions are given; neighbouring panels share their edges' nodes
_FACES = 2  # elements from a column's centre to where its moment enters the plate

_UNIT = 4096  # mm in one unit of length, which keeps the matrix well conditioned
_SIDE = 2 * _SIZE + 2  # freedoms along a panel's side: a value and a slope at each node
_INNER = np.pad(np.ones((_SIDE - 4,) * 2, bool), 2).ravel()  # a panel's freedoms that no other one shares
_INNER_SHAPES = np.pad(np.ones((_SIZE - 1,) * 2, bool), (2, 0)).ravel()  # likewise, in a quarter of it

Crossing = tuple[int, int]


@dataclass(frozen=True, eq=False)
class PlateMoments:
    """Under a unit load on each panel in turn. A moment is (loaded panel, panel, place in x, place in y).

    Sagging is positive; times a load in N/mm², they are in N·mm/mm.
    """

    deflections: Array  # (panel, freedom along x, freedom along y, loaded panel)
    sides: Sequence[tuple[float, float]]  # of each panel
    poisson: float
    reactions: Array  # (loaded panel, node along x, node along y): times the load, in N
    turning: Mapping[Crossing, Array]  # by column: (loaded panel, about x or y), likewise in N·mm

    def _in_panel(self, number: int) -> tuple[Array, Array, Array]:
        """mx, my and mxy: (x, y, loaded panel). All panels together would fill a large floor's memory."""
        (width, depth), grid = self.sides[number], self.deflections[number].reshape(_SIDE, -1)
        along_x = ((_at_places(width, a) @ grid).reshape(len(PLACES), _SIDE, -1) for a in (2, 0, 1))
        xx, yy, xy = (
            -(_UNIT**2) * _at_places(depth, order) @ own
            for order, own in zip((0, 2, 1), along_x, strict=True)
        )
        return xx + self.poisson * yy, yy + self.poisson * xx, (1 - self.poisson) * xy

    @cached_property
    def _fields(self) -> Array:
        return np.stack([self._in_panel(own) for own in range(len(self.sides))], axis=1).transpose(
            0, 4, 1, 2, 3
        )

    @property
    def mx(self) -> Array:
        return self._fields[0]

    @property
    def my(self) -> Array:
        return self._fields[1]

    @property
    def mxy(self) -> Array:
        return self._fields[2]

    @cached_property
    def patterns(self) -> Array:
        """Of m ± mxy: (all panels loaded or those that sag it, sign of mxy, axis, panel, place, place)."""
        sums = np.empty((2, 2, 2, len(self.sides), len(PLACES), len(PLACES)))
        each = np.ones(len(self.sides))
        for number in range(len(self.sides)):
            *bending, twist = self._in_panel(number)
            for sign, axis in np.ndindex(2, 2):
                own = bending[axis] + twist if sign else bending[axis] - twist
                sums[0, sign, axis, number] = own @ each
                sums[1, sign, axis, number] = np.maximum(own, 0, out=own) @ each
        return sums


@dataclass(frozen=True)
class Supports:
    """Where a floor lacks some of its beams. Every crossing of two axes is held."""

    beams: Collection[tuple[int, Crossing]]  # the axis that each runs along, and the crossing that it leaves
    columns: Collection[tuple[Crossing, float]]  # with no beam: each with its stiffness in turning, over D


def cubics(shares: Array, length: float, order: int) -> Array:
    """(shares, 4): a derivative of the shape functions for the value and slope at each end."""
    values = np.array([np.polyval(np.polyder(cubic, order), shares) for cubic in _CUBICS]).T
    return values * (1, length, 1, length) / length**order


def _sampled(shares: Array, order: int) -> Array:
    """(shares, freedoms) over the elements of a span of 1."""
    element = np.clip(np.searchsorted(_MESH, shares, "right") - 1, 0, _SIZE - 1)
    rows = np.zeros((len(shares), _SIDE))
    for number, (start, size) in enumerate(zip(_MESH, np.diff(_MESH), strict=False)):
        here = element == number
        rows[here, 2 * number : 2 * number + 4] = cubics((shares[here] - start) / size, size, order)
    return rows


def _stretched(span: float) -> Array:
    """What each shape function is multiplied by in a span that is not 1: those of slopes grow with it."""
    return np.tile((1, span), _SIZE + 1)


@cache
def _smoothing() -> tuple[Array, Array]:
    """Each element's two Gauss points, and the weights of a cubic through the four nearest to each of PLACES.

    An element's curvature is right at those points, but out by q·h²/12 at its ends.
    """
    points = (_MESH[:-1, None] + np.diff(_MESH)[:, None] * (1 + np.array([-1, 1]) / 3**0.5) / 2).ravel()
    weights = np.zeros((len(PLACES), len(points)))
    for row, place in zip(weights, PLACES, strict=True):
        near = np.arange(4) + np.clip(np.searchsorted(points, place) - 2, 0, len(points) - 4)
        row[near] = np.linalg.inv(np.vander(points[near] - place))[-1]
    return points, weights


@cache
def _at_unit_places(order: int) -> Array:
    if order < 2:
        return _sampled(PLACES, order)
    points, weights = _smoothing()
    return weights @ _sampled(points, order)


def _at_places(span: float, order: int) -> Array:
    return _at_unit_places(order) * _stretched(span) / span**order


@cache
def _unit_integrals() -> tuple[Array, Array]:
    """Over a span of 1: products of derivatives, [order, order, freedom, freedom], and the functions."""
    points, weights = np.polynomial.legendre.leggauss(4)
    sizes = np.diff(_MESH)[:, None]
    shares, weights = (_MESH[:-1, None] + sizes * (points + 1) / 2).ravel(), (sizes * weights / 2).ravel()
    values = np.array([_sampled(shares, order) for order in range(3)])
    return np.einsum("apf,p,bpg->abfg", values, weights, values), weights @ values[0]


def _integrals(span: float, sign: int) -> tuple[Array, Array]:
    """Of the shapes that have one kind of symmetry."""
    (products, functions), shapes = _unit_integrals(), _stretched(span)[:, None] * _mirrored(sign)
    powers = 1.0 - np.add.outer(np.arange(3), np.arange(3))
    return shapes.T @ products @ shapes * span ** powers[..., None, None], functions @ shapes * span


@cache
def _mirrored(sign: int) -> Array:
    """(freedoms, shapes): an orthonormal basis of a span's symmetric (1) or antisymmetric (-1) shapes."""
    both = np.eye(_SIDE) + sign * np.kron(np.eye(_SIZE + 1)[::-1], np.diag([1, -1]))
    shapes = both[:, [*range(_SIZE), _SIZE + (sign < 0)]]
    return shapes / np.linalg.norm(shapes, axis=0)


@cache
def _quarter_shapes(signs: tuple[int, ...]) -> tuple[sparse.csr_array, Array]:
    """From a panel's shapes of one symmetry to its inner freedoms, and to those of its rim."""
    shapes = np.kron(*map(_mirrored, signs))
    return sparse.csr_array(shapes[_INNER][:, _INNER_SHAPES]), shapes[~_INNER][:, ~_INNER_SHAPES]


@dataclass(frozen=True, eq=False)
class _Panel:
    """For a rigidity of 1 and a unit load, with its inner freedoms condensed onto those of its rim."""

    stiffness: Array  # (rim, rim)
    load: Array
    following: Array  # (inner, rim): how the inside moves with the rim
    sag: Array  # of the inside, with the rim held


def forget_panels() -> None:
    """Each size of panel that was solved holds a megabyte."""
    _panel.cache_clear()


@lru_cache(maxsize=128)
def _panel(width: float, depth: float, poisson: float) -> _Panel:
    """Its four symmetries do not load each other, so each is condensed alone at a fraction of the cost."""
    parts, inner, rim = [], _INNER_SHAPES, ~_INNER_SHAPES
    for signs in product((1, -1), repeat=2):
        (x, load_x), (y, load_y) = map(_integrals, (width, depth), signs)
        whole, load = bending_stiffness(x, y, poisson), np.outer(load_x, load_y).ravel()
        coupling, (to_inner, to_rim) = whole[inner][:, rim], _quarter_shapes(signs)
        solved = np.linalg.solve(whole[inner][:, inner], np.column_stack([-coupling, load[inner]]))
        following, sag = solved[:, :-1], solved[:, -1]
        parts.append(
            (
                to_rim @ (whole[rim][:, rim] + coupling.T @ following) @ to_rim.T,
                to_rim @ (load[rim] - coupling.T @ sag),
                to_inner @ (following @ to_rim.T),
                to_inner @ sag,
            )
        )
    return _Panel(*(reduce(np.add, own) for own in zip(*parts, strict=True)))


def bending_stiffness(x: Array, y: Array, poisson: float) -> Array:
    """For a rigidity of 1, from the products of derivatives along each axis: [order, order, …]."""
    along_x = np.stack([x[2, 2], x[0, 0], poisson * x[2, 0], poisson * x[0, 2], 2 * (1 - poisson) * x[1, 1]])
    along_y = np.stack([y[0, 0], y[2, 2], y[0, 2], y[2, 0], y[1, 1]])
    count = x.shape[-1] * y.shape[-1]
    return np.einsum("t...ab,t...cd->...acbd", along_x, along_y, optimize=True).reshape(
        *x.shape[2:-2], count, count
    )


def plate_moments(
    spans_x: Sequence[float],
    spans_y: Sequence[float],
    panels: Sequence[tuple[int, int]],
    poisson: float,
    *,
    clamped: bool = False,
    supports: Supports | None = None,
) -> PlateMoments:
    """`panels` are indices into the spans. With `clamped`, no line of support lets the plate turn.

    Without `supports`, every side of every panel rests on a beam.
    """
    spans = np.divide(spans_x, _UNIT), np.divide(spans_y, _UNIT)
    counts = [2 * _SIZE * len(own) + 2 for own in spans]
    local = np.arange(_SIDE)
    edges = [
        ((2 * _SIZE * i + local[:, None]) * counts[1] + 2 * _SIZE * j + local).ravel()[~_INNER]
        for i, j in panels
    ]
    sides = [(spans[0][i], spans[1][j]) for i, j in panels]
    made = [_panel(*own, poisson) for own in sides]
    moving = [np.arange(count) % (2 * _SIZE) > clamped for count in counts]
    loose = (_not_held(supports, counts) if supports else np.outer(*moving)).ravel()
    # From here on, only the freedoms of the rims are numbered.
    kept, rims = np.unique(edges, return_inverse=True)
    rims, free = rims.reshape(len(panels), -1), np.flatnonzero(loose[kept])
    loads = np.zeros((len(kept), len(panels)))
    loads[rims, np.arange(len(panels))[:, None]] = [panel.load for panel in made]
    places = rims.repeat(rims.shape[1], axis=1).ravel(), np.tile(rims, rims.shape[1]).ravel()
    moves = loose[kept][places[1]]
    values = np.ravel([panel.stiffness for panel in made])[moves]
    matrix = sparse.csc_array((values, (places[0][moves], places[1][moves])), (len(kept),) * 2)[:, free]
    springs = dict(supports.columns) if supports else {}
    turns = {at: _turns(at, spans, counts)[:, kept] for at in springs}
    if turns:
        roots = sparse.vstack([springs[at] ** 0.5 * own for at, own in turns.items()])
        matrix = (matrix + roots.T @ roots[:, free]).tocsc()
    factors = splu(matrix[free], "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    deflections = np.zeros_like(loads)
    deflections[free] = factors.solve(loads[free])
    x, y = np.divmod(kept, counts[1])
    nodes = np.flatnonzero((x % 2 == 0) & (y % 2 == 0))
    reactions = np.zeros((len(panels), counts[0] // 2, counts[1] // 2))
    reactions[:, x[nodes] // 2, y[nodes] // 2] = (
        _UNIT**2 * (loads[nodes] - matrix[nodes] @ deflections[free]).T
    )
    turning = {at: _UNIT**3 * springs[at] * (own @ deflections).T for at, own in turns.items()}
    within = np.empty((len(panels), _SIDE, _SIDE, len(panels)))
    for number, (rim, panel) in enumerate(zip(rims, made, strict=True)):
        inside = panel.following @ deflections[rim]
        inside[:, number] += panel.sag
        within[number, 2:-2, 2:-2] = inside.reshape(_SIDE - 4, _SIDE - 4, -1)
        within[number, ~_INNER.reshape(_SIDE, _SIDE)] = deflections[rim]
    return PlateMoments(within, sides, poisson, reactions, turning)


def _not_held(supports: Supports, counts: list[int]) -> Array:
    step, loose = 2 * _SIZE, np.ones(counts, bool)
    loose[::step, ::step] = False
    for axis, start in supports.beams:
        along, across = step * start[axis], step * start[1 - axis]
        (loose.T if axis else loose)[along : along + step + 2, across] = False
    return loose


def _turns(at: Crossing, spans: tuple[Array, Array], counts: list[int]) -> sparse.csr_array:
    """(about x or y, freedoms): from the deflections either side. A plate would yield to a point moment."""
    rows, middle = sparse.dok_array((2, counts[0] * counts[1])), 2 * _SIZE * np.array(at)
    for axis in (0, 1):
        apart = _MESH[_FACES] * (spans[axis][at[axis] - 1] + spans[axis][at[axis]])
        for sense in (-1, 1):
            x, y = middle + 2 * _FACES * sense * np.eye(2, dtype=int)[axis]
            rows[1 - axis, x * counts[1] + y] = sense / apart
    return rows.tocsr()

"""Linear statics of a 3D frame of prismatic members, with floors that are rigid in their plane."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from detailer.model.geometry import Array

Index = NDArray[np.intp]
CELLS = 40  # a load along a member is constant over each of this many equal lengths
_EDGES = np.linspace(0, 1, CELLS + 1)
# The four cubic shape functions, integrated over each cell of a member of length 1.
_SHAPES = np.diff(
    [np.polyval(np.polyint(c), _EDGES) for c in ([2, -3, 0, 1], [1, -2, 1, 0], [-2, 3, 0, 0], [1, -1, 0, 0])]
)
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]], float)


@dataclass(frozen=True, eq=False)
class RigidFloor:
    nodes: Index
    centre: tuple[float, float]  # where its loads act and its movement is given


@dataclass(frozen=True, eq=False)
class Loads:
    """Each has one row for each load case."""

    nodal: Array  # (cases, nodes, 6), in the world's axes
    spread: Array  # (cases, members, CELLS), N/mm against each member's own z
    floors: Array  # (cases, floors, 3): Fx, Fy and Mz


@dataclass(frozen=True, eq=False)
class Response:
    displacements: Array  # (cases, nodes, 6)
    floors: Array  # (cases, floors, 3)
    end_forces: Array  # (cases, members, 12): on the member, in its own axes
    spread: Array
    lengths: Array

    def along(self, members: Index, shares: Array) -> tuple[Array, Array]:
        """The sagging moment and the shear, (cases, members, places), at shares of each member's length."""
        length, ends = self.lengths[members, None], self.end_forces[:, members]
        loaded = np.clip(shares[..., None] - _EDGES[:-1], 0, 1 / CELLS)
        levers = shares[..., None] - _EDGES[:-1] - loaded / 2
        load, turning = (
            np.einsum("cmk,mpk->cmp", self.spread[:, members], own) for own in (loaded, loaded * levers)
        )
        moment = ends[..., 4:5] + ends[..., 2:3] * shares * length - turning * length**2
        return moment, ends[..., 2:3] - load * length


@dataclass(frozen=True, eq=False)
class Frame:
    """A member's x runs from its first node. Its z is up, or the world's y if the member stands upright."""

    nodes: Array  # (nodes, 3)
    ends: Index  # (members, 2)
    stiffness: Array  # (members, 4): EA, GJ, EIy, EIz
    fixed: Index
    floors: tuple[RigidFloor, ...] = ()

    def no_loads(self, cases: int) -> Loads:
        shapes = (len(self.nodes), 6), (len(self.ends), CELLS), (len(self.floors), 3)
        return Loads(*(np.zeros((cases, *shape)) for shape in shapes))

    def solve(self, loads: Loads) -> Response:
        cases, count = len(loads.nodal), 3 * len(self.floors)
        equivalent = self._equivalent(loads.spread)
        at_nodes = loads.nodal.reshape(cases, -1).T + self._to_members.T @ equivalent.reshape(cases, -1).T
        forces = self._ties.T @ at_nodes
        forces[:count] += loads.floors.reshape(cases, count).T
        free = self._factors.solve(forces)
        moved = self._ties @ free
        strained = (self._local @ (self._to_members @ moved)).T.reshape(equivalent.shape)
        floors = free[:count].T.reshape(loads.floors.shape)
        return Response(
            moved.T.reshape(cases, -1, 6), floors, strained - equivalent, loads.spread, self.lengths
        )

    @cached_property
    def lengths(self) -> Array:
        return np.linalg.norm(np.diff(self.nodes[self.ends], axis=1)[:, 0], axis=1)

    @cached_property
    def _to_members(self) -> sparse.csr_array:
        """From the nodes' movements to each member's twelve, in its own axes."""
        x = np.diff(self.nodes[self.ends], axis=1)[:, 0] / self.lengths[:, None]
        y = np.cross(np.where(np.abs(x[:, 2:]) > 0.999, (0, 1, 0), (0, 0, 1)), x)
        y /= np.linalg.norm(y, axis=1, keepdims=True)
        turns = np.repeat(np.stack([x, y, np.cross(x, y)], axis=1), 4, axis=0)
        columns = (2 * self.ends[..., None] + (0, 1)).ravel()
        shape = 12 * len(self.ends), 6 * len(self.nodes)
        return sparse.bsr_array((turns, columns, np.arange(len(turns) + 1)), shape=shape).tocsr()

    @cached_property
    def _local(self) -> sparse.csr_array:
        length, count = self.lengths[:, None, None], len(self.ends)
        blocks = np.zeros((count, 12, 12))
        for column, freedoms in ((0, [0, 6]), (1, [3, 9])):
            pair = self.stiffness[:, column, None, None] / length * np.array([[1, -1], [-1, 1]])
            blocks[:, np.c_[freedoms], freedoms] = pair
        for column, freedoms, sign in ((2, [2, 4, 8, 10], -1), (3, [1, 5, 7, 11], 1)):
            scale = np.where([False, True, False, True], sign * length, 1)
            bending = self.stiffness[:, column, None, None] / length**3 * _BENDING
            blocks[:, np.c_[freedoms], freedoms] = bending * scale * scale.transpose(0, 2, 1)
        return sparse.bsr_array((blocks, np.arange(count), np.arange(count + 1))).tocsr()

    def _equivalent(self, spread: Array) -> Array:
        """The loads at a member's ends that do the same work."""
        length = self.lengths[:, None]
        forces = np.zeros((*spread.shape[:2], 12))
        forces[..., [2, 4, 8, 10]] = spread @ _SHAPES.T * length * np.where([0, 1, 0, 1], length, -1)
        return forces

    @cached_property
    def _ties(self) -> sparse.csr_array:
        """From the unknowns, of which each floor's three come first, to the nodes' movements."""
        own = np.ones((len(self.nodes), 6), bool)
        own[self.fixed] = False
        rows: list[Index] = []
        columns: list[Index] = []
        values: list[Array] = []
        for number, floor in enumerate(self.floors):
            own[floor.nodes[:, None], [0, 1, 5]] = False
            x, y = (self.nodes[floor.nodes, :2] - floor.centre).T
            for freedom, unknown, value in ((0, 0, 1), (1, 1, 1), (5, 2, 1), (0, 2, -y), (1, 2, x)):
                rows.append(6 * floor.nodes + freedom)
                columns.append(np.full(len(x), 3 * number + unknown))
                values.append(value * np.ones(len(x)))
        rows.append(np.flatnonzero(own))
        columns.append(3 * len(self.floors) + np.arange(own.sum()))
        values.append(np.ones(own.sum()))
        shape = own.size, 3 * len(self.floors) + own.sum()
        return sparse.csr_array(
            (np.concatenate(values), (np.concatenate(rows), np.concatenate(columns))), shape
        )

    @cached_property
    def _factors(self) -> SuperLU:
        reduced = self._to_members @ self._ties
        matrix = (reduced.T @ self._local @ reduced).tocsc()
        return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

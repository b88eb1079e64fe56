"""What design, assessment and detailing all start from."""

from dataclasses import dataclass
from functools import cached_property

from detailer.analysis.loads import AreaLoads
from detailer.codes import actions
from detailer.codes.rules import Rules
from detailer.codes.sites import Site
from detailer.inputs.masonry.building import Masonry
from detailer.inputs.plan import level_heights
from detailer.inputs.resolved import project_of, rules_of
from detailer.masonry.walls import WallPlan
from detailer.model.building import Model

_FIRST_MODE = 0.85  # λ


@dataclass(frozen=True, eq=False)
class Building:
    given: Masonry
    plan: WallPlan | None  # none with a table of piers

    @cached_property
    def rules(self) -> Rules:
        return rules_of(self.given.structure, self.given.rules)

    @cached_property
    def site(self) -> Site:
        return self.given.site_values

    @property
    def storeys(self) -> list[float]:
        return self.given.plan.storeys

    @cached_property
    def levels(self) -> dict[str, float]:
        """The base, then the top of each slab."""
        return level_heights(self.storeys)

    @cached_property
    def area_loads(self) -> AreaLoads:
        return AreaLoads.of(self.given, self.given.plan.slab)

    def amplification(self, period: float | None = None) -> float:
        """β: on the spectrum's plateau, or under it for a period shorter than TB."""
        corner = actions.corner_periods(self.site)[0]
        return (
            actions.elastic_spectrum(min(period or corner, corner), self.site)
            / self.site.ag
            / actions.GRAVITY
        )

    def seismic_coefficient(self, q: float, period: float | None = None) -> float:
        """Fb/G (P100-1 eq. 4.3)."""
        first_mode = _FIRST_MODE if len(self.storeys) > 2 else 1
        damped = self.amplification(period) * self.rules["masonry_damping"]
        return actions.importance_factor(self.site) * self.site.ag * damped * first_mode / q

    def bare_model(self) -> Model:
        """With no member yet."""
        grid_x, grid_y = self.plan.grid if self.plan else ({}, {})
        return Model(
            project=project_of(self.given.project),
            rules=self.rules,
            fire={kind: minutes for kind, minutes in self.given.structure.fire if minutes},
            grid_x=grid_x,
            grid_y=grid_y,
            levels=self.levels,
            members=(),
            walls=self.plan.walls if self.plan else (),
        )

"""Proving one of each kind of span and floor loses no proof."""

from detailer.designer.bars.alike import nominal_proofs
from detailer.designer.bars.choose import choose_bars
from detailer.designer.bars.nominal import NominalSteel
from detailer.designer.entries import open_design
from detailer.resistance.building import proofs_of
from detailer.resistance.setting import Setting
from tests.designer.briefs import one_bay, statics_of


def figures(proofs):
    return {(own.rule, round(own.demand, 4), round(own.capacity, 4)) for own in proofs}


def test_the_firsts_of_their_kinds_have_every_figure_that_all_the_members_have():
    plan = {"x": [5000], "y": [4000, 2500, 4000], "storeys": [3200] * 3}
    model = choose_bars(open_design(statics_of(one_bay(plan=plan))), {}).formwork
    every = [own for own in proofs_of(Setting(model), NominalSteel(model.rules)) if own.member]
    few = list(nominal_proofs(model))
    assert figures(few) == figures(every)
    assert len(few) < len(every)

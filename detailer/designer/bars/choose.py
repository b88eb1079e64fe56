"""Chooses bars in the order of capacity design: each kind of member is made stronger than those before it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from detailer.designer.bars.beams import choose_beam_bars, choose_stirrups
from detailer.designer.bars.columns import choose_column_bars, choose_ties
from detailer.designer.bars.heads import choose_heads
from detailer.designer.bars.parapets import choose_parapets
from detailer.designer.bars.plates import choose_slabs, choose_stairs
from detailer.designer.bars.task import Shortfall, Task
from detailer.inputs.design import Design
from detailer.inputs.reader import parse_design
from detailer.layout.building import set_out
from detailer.layout.formwork.columns import set_out_columns, with_joints
from detailer.layout.formwork.parapets import set_out_parapets
from detailer.layout.formwork.setting import Setting
from detailer.model.building import Model
from detailer.model.members import Beam, Slab

_STAGES = (
    (choose_slabs, choose_stairs, choose_beam_bars),
    (choose_heads, choose_stirrups, choose_column_bars),
    (choose_ties, choose_parapets),
)


@dataclass(frozen=True, eq=False)
class Choice:
    design: Design  # with every bar
    formwork: Model
    shortfalls: list[Shortfall]  # where the best bars are still not enough
    is_whole: bool = True


def choose_bars(
    design: Design, margins: Mapping[str, float], *, give_up: Callable[[Choice], bool] | None = None
) -> Choice:
    """`give_up` is asked after a stage that falls short. If it agrees, the later bars stay stand-ins."""
    data, model, entries = (
        design.model_dump(by_alias=True, exclude_unset=True),
        set_out(design),
        design.entries,
    )
    task, latest = Task(design, model.rules, margins), design
    for stage in _STAGES:
        for source, bars in [own for choose in stage for own in choose(task, model).items()]:
            wanted = entries[source].open_keys if source in entries else bars
            _at(data, source).update({key: value for key, value in bars.items() if key in wanted})
        latest = parse_design(data)
        so_far = Choice(latest, model, task.shortfalls, is_whole=False)
        if give_up and task.shortfalls and give_up(so_far):
            return so_far
        model = _with_uprights(model, latest) if stage is _STAGES[-1] else set_out(latest)
    return Choice(latest, model, task.shortfalls)


def _with_uprights(model: Model, design: Design) -> Model:
    """Sets out only the columns and parapets again. The floors take longest, and have their bars already."""
    setting, beams, slabs = Setting(design), model.all(Beam), model.all(Slab)
    columns = set_out_columns(setting)
    parapets = set_out_parapets(setting, columns, beams, slabs)
    anew = {own.key: own for own in (*with_joints(columns, beams, slabs), *parapets)}
    return replace(model, members=tuple(anew.get(own.key, own) for own in model.members))


def _at(data: Any, source: str) -> dict[str, Any]:
    for step in re.findall(r"\w+", source):
        data = data[int(step) if step.isdigit() else step]
    return data

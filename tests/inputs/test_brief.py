import copy
import datetime
import random
import re
import tomllib

import pytest

from detailer import InputError
from detailer.codes.sites import Site
from detailer.inputs.brief import Brief
from detailer.inputs.reader import parse_brief, read_input
from detailer.starter import BRIEF
from tests.inputs.samples import EXAMPLES

L_SHAPE = tomllib.loads((EXAMPLES / "l-shape.toml").read_text(encoding="utf-8"))
STAIR = L_SHAPE["stairs"][0]
MANUAL = (EXAMPLES.parent / "docs" / "brief.md").read_text(encoding="utf-8")


def brief_with(changes):
    """The L-shaped block. `changes` maps a place, such as "plan.x", to its value; None leaves it out."""
    data = copy.deepcopy(L_SHAPE)
    for place, value in changes.items():
        table, _, key = place.rpartition(".")
        (data.setdefault(table, {}) if table else data)[key] = value
    return parse_brief(data)


def problems_with(changes):
    with pytest.raises(InputError) as caught:
        brief_with(changes)
    return caught.value.problems


def test_the_published_build_ups():
    buildups, slab = read_input(EXAMPLES / "frame.toml").buildups, 0.120 * 25
    walls = [buildups.facade.load, buildups.partition.load, buildups.parapet.load]
    assert [buildups.floor.load + slab, buildups.roof.load + slab] == pytest.approx([5.303, 6.353], rel=0.005)
    assert walls == pytest.approx([2.173, 0.38, 4.65], rel=0.005)
    assert [(layer.load, layer.below) for layer in buildups.floor.layers[2::4]] == [
        (1.05, False),
        (0.65, True),
    ]


def test_axes_levels_and_bays_follow_from_the_plan():
    brief = brief_with({})
    assert brief.grid_x == {"1": 0, "2": 5400, "3": 9600, "4": 15_000, "5": 21_000}
    assert brief.grid_y == {"A": 0, "B": 5100, "C": 10_200, "D": 14_700}
    assert brief.levels == {"base": 0, "L1": 3300, "L2": 6300, "L3": 9300}
    assert brief.bays == {(i, j) for i in range(4) for j in range(3)} - {(3, 2)}
    assert brief.bay_of(brief.stairs[0]) == (1, 0)


def test_axes_go_on_after_z():
    brief = brief_with({"plan.y": [5000] * 27, "stairs": [{**STAIR, "bay": ["2/AB", "1/AA"]}]})
    assert list(brief.grid_y)[-3:] == ["Z", "AA", "AB"]
    assert brief.bay_of(brief.stairs[0]) == (0, 26)


def test_the_locality_fills_in_only_what_is_left_out():
    site = brief_with({"project.locality": "bucuresti", "site.ag": 0.35, "site.snow": 0}).site_values
    assert site == Site(0.35, 1.6, 0, 0.5, "IV", "III", "București", ("tc", "wind"))


def test_any_locality_will_do_with_all_four_values():
    own = {"ag": 0.2, "tc": 1, "snow": 2, "wind": 0.4}
    site = brief_with({"project.locality": "Sinaia", "site": own}).site_values
    assert site == Site(0.2, 1.0, 2, 0.4, "III", "III", "Sinaia", ())


def test_loads_left_out_follow_from_the_use_and_the_partitions():
    loads = brief_with({"loads": {"use": "E"}, "buildups.partition": 0.3}).loads
    assert (loads.imposed, loads.partitions, loads.defaulted) == (7.5, 0.5, ("imposed", "partitions"))
    bare = brief_with({"loads": None, "buildups": None})
    assert (bare.loads.use, bare.loads.imposed, bare.loads.partitions) == ("B", 2.5, 0.8)
    assert bare.buildups.roof.load == 0
    assert "roof" in bare.buildups.left_out
    assert brief_with({"loads.partitions": 0}).loads.partitions == 0


def test_a_stair_in_one_storey_has_no_flights_to_fit():
    plan = {"x": [2000], "y": [2000], "storeys": [3000]}
    assert len(brief_with({"plan": plan, "stairs": [{**STAIR, "bay": ["1/A", "2/B"]}]}).stairs) == 1


def test_a_courtyard_leaves_one_building():
    assert len(brief_with({"plan.omit": [["2/B", "4/C"]]}).bays) == 10


def test_rules_reach_both_detailing_and_loads():
    rules = {"stock_length": 14_000, "service_drift": 0.0075}
    assert brief_with({"rules": rules}).rules == rules


@pytest.mark.parametrize(
    ("untidy", "tidy"),
    [
        ({"plan.y": ["5.1 m", "510cm", "4 500"]}, {}),
        ({"plan.omit": ["5/d", "4/c"]}, {"plan.omit": [["5/D", "4/C"]]}),
        ({"stairs": STAIR}, {}),
        ({"site.terrain": 4, "site.importance": "iii", "loads.use": " a"}, {}),
        ({"loads.imposed": "1,5", "buildups.floor": "1.8 kN/mp"}, {}),
        ({"site.ag": "0,30g", "site.wind": "0.5 kPa"}, {"site.ag": 0.3, "site.wind": 0.5}),
        ({"sizes.beam_x": "300 x 600"}, {"sizes.beam_x": [300, 600]}),
        ({"project.date": datetime.date(2026, 3, 1)}, {"project.date": "2026-03-01"}),
    ],
)
def test_untidy_values_mean_the_same(untidy, tidy):
    assert brief_with(untidy) == brief_with(tidy)


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        ({"plan.x": [5400, 4.2, 5400, 6000]}, "plan.x[1]", "write 4200"),
        ({"plan.storeys": [330]}, "plan.storeys[0]", "write 3300"),
        ({"plan.y": [0, 5100, 10_200]}, "plan.y", "distances between"),
        ({"plan.x": []}, "plan.x", "empty"),
        ({"plan.storeys": [3000] * 31}, "plan.storeys", "at most 30"),
        ({"plan.parapet": 0.9}, "plan.parapet", "write 900"),
        ({"plan.parapet": 1.1}, "plan.parapet", "write 1100"),
        ({"plan.parapet": 90}, "plan.parapet", "write 900"),
        ({"plan.omit": [["4/C", "6/D"]]}, "plan.omit[0][1]", "1, 2, 3, 4, 5"),
        ({"plan.omit": [["4/C", "4/D"]]}, "plan.omit[0]", "opposite corners"),
        ({"plan.omit": [[[100, 0], "4/D"]]}, "plan.omit", "where two axes cross"),
        ({"plan.omit": [["1/A", "5/D"]]}, "plan.omit", "no bay is left"),
        ({"plan.omit": [["3/A", "4/D"]]}, "plan.omit", "share no side"),
        ({"plan.omit": [["1/B", "3/D"], ["3/A", "5/B"]]}, "plan.omit", "share no side"),
        ({"plan": None}, "plan", "missing"),
        ({"stairs": [{**STAIR, "bay": ["A/2", "3/B"]}]}, "stairs[0].bay[0]", '"2/A"'),
        ({"stairs": [{**STAIR, "bay": ["2/A", "4/B"]}]}, "stairs[0]", '["2/A", "3/B"]'),
        ({"stairs": [{**STAIR, "bay": ["4/C", "5/D"]}]}, "stairs[0]", "plan.omit"),
        ({"stairs": [STAIR, {**STAIR, "bay": ["3/A", "2/B"]}]}, "stairs", "2 stairs share"),
        ({"stairs": [{**STAIR, "width": 2100}]}, "stairs[0]", "4400 mm wide"),
        ({"stairs": [{**STAIR, "width": 1.2}]}, "stairs[0].width", "write 1200"),
        ({"plan.storeys": [6400, 3000]}, "stairs[0]", "19 risers is 5220 mm"),
        ({"plan.omit": [["1/A", "2/B"], ["3/A", "5/B"], ["1/B", "5/D"]]}, "stairs", "no floor"),
        ({"project.locality": "Bucurest"}, "site", 'did you mean "București"'),
        ({"project.locality": "Slobozia, Argeș"}, "site", '"Slobozia" (Ialomița)'),
        ({"project.locality": "Sinaia", "site.ag": 0.3}, "site", "tc, snow, wind are left out"),
        ({"project": None, "site": None}, "site", "no project.locality"),
        ({"site.ag": 2.94}, "site.ag", "in g"),
        ({"site.tc": 1.2}, "site.tc", "0.7, 1.0, 1.6"),
        ({"site.wind": 30}, "site.wind", "kN/m²"),
        ({"loads.imposed": 150}, "loads.imposed", "kN/m²"),
        ({"loads.imposed": float("nan")}, "loads.imposed", "not a usable number"),
        ({"loads.use": "office"}, "loads.use", "A, B, C"),
        ({"loads": {"partition": 1}}, "loads.partition", '"partitions"'),
        ({"loads.partitions": None, "buildups.partition": 2}, "loads", "6.0 kN/m"),
        ({"buildups.floor": -1}, "buildups.floor", "0 to 30"),
        ({"buildups.floor": [{"thickness": 50}]}, "buildups.floor[0]", "neither"),
        ({"buildups.floor": [{"thickness": 50, "weight": 21, "load": 1}]}, "buildups.floor[0]", "both"),
        ({"buildups.floor": [{"weight": 21}]}, "buildups.floor[0]", "thickness"),
        ({"buildups.floor": [{"thickness": 50, "weight": 2100}]}, "buildups.floor[0].weight", "kN/m³"),
        ({"buildups.floor": [{"thickness": 0.05, "weight": 21}]}, "buildups.floor[0]", "write 50"),
        ({"buildups.facade": [{"thickness": 0.3, "weight": 6}]}, "buildups.facade", "metres"),
        ({"buildups.roof": [{"load": 1, "belov": True}]}, "buildups.roof[0].belov", '"below"'),
        ({"buildups.roof": [{"load": 1, "below": "da"}]}, "buildups.roof[0].below", "true or false"),
        ({"sizes.slab": 12}, "sizes.slab", "write 120"),
        ({"sizes.column": 450}, "sizes.column", "two sides"),
        ({"sizes.slab": 200, "sizes.beam_y": [400, 200]}, "sizes.beam_y", "no deeper"),
        ({"rules.service_drift": 0.5}, "rules.service_drift", "0.001 to 0.01"),
        ({"rules.service_drif": 0.005}, "rules.service_drif", '"service_drift"'),
    ],
)
def test_one_mistake_gets_one_message_with_its_place_and_fix(changes, place, words):
    (problem,) = problems_with(changes)
    assert problem.place == place
    assert words in str(problem)


def test_mistakes_are_reported_together():
    problems = problems_with(
        {"site.tc": 2, "plan.storeys": [3], "stairs": [{**STAIR, "bay": ["2/A", "3/F"]}]}
    )
    assert [problem.place for problem in problems] == ["site.tc", "plan.storeys[0]", "stairs[0].bay[1]"]


def test_any_value_anywhere_is_read_or_refused_in_words():
    chance = random.Random(4)
    places = [*L_SHAPE, "sizes.column", "sizes.beam_x", "site.ag", "site.tc", "rules.gamma_g"]
    places += [f"{name}.{key}" for name, table in L_SHAPE.items() if isinstance(table, dict) for key in table]
    strange = [
        None,
        True,
        0,
        -1,
        3000,
        1e308,
        float("inf"),
        "",
        "2/B",
        [],
        {},
        [[]],
        [{}],
        [1, 2],
        [[1, 2], [3]],
    ]
    for place in places:
        for value in chance.sample(strange, 12):
            try:
                assert brief_with({place: value}).site_values.ag > 0
            except InputError as error:
                assert "cannot be read" not in str(error)


def test_the_starter_reads_as_it_is_and_with_its_optional_lines():
    assert parse_brief(tomllib.loads(BRIEF)).site_values.defaulted == ("ag", "tc", "snow", "wind")
    whole = parse_brief(tomllib.loads(re.sub(r"(?m)^# (?=\w+ = )", "", BRIEF)))
    assert (whole.site_values.defaulted, whole.sizes.column, len(whole.bays)) == ((), (500, 500), 5)


def test_the_manual_names_every_key():
    schema = Brief.model_json_schema()
    as_in_design_results = {"ProjectEntry", "Structure", "Fire", "Covers"}
    own = [schema, *(entry for name, entry in schema["$defs"].items() if name not in as_in_design_results)]
    assert {key for entry in own for key in entry["properties"]} <= set(re.findall(r"`([\w$]+)`", MANUAL))


def test_the_manuals_example_is_valid():
    assert len(parse_brief(tomllib.loads(re.search(r"```toml(.*?)```", MANUAL, re.DOTALL)[1])).bays) == 4

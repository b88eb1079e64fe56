"""`detailer calc`, against hand calculations and Timoshenko's plate coefficients."""

import json
import re
from pathlib import Path

import pytest
from pytest import approx
from typer.testing import CliRunner

from detailer.calculations.cli import app
from detailer.calculations.run import calc
from detailer.errors import InputError

MANUAL = (Path(__file__).parents[1] / "docs/calc.md").read_text(encoding="utf-8")
ANCHORAGE = "anchorage --concrete C25/30 --bar 16 --cd 30"
BENDING = "bending --concrete C20/25 --b 300 --d 556 --moment 137.1"
SHEAR = "shear --concrete C20/25 --b 300 --d 556 --asl 616 --shear 124"
PANEL = "panel --lx 4000 --ly 6000 --load 10 --edges clamped"


def run(command):
    """Where a flag is given twice, the last one holds."""
    return CliRunner().invoke(app, command.split(), catch_exceptions=False)


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        # fbd = 2.693, lb,rqd = 645.8 and α2 = 0.869
        (ANCHORAGE, {"anchorage_mm": 561.0, "lap_mm": 841.5}),
        (f"{ANCHORAGE} --bond poor --steel B500B", {"anchorage_mm": 801.4, "lap_mm": 1202.1}),
        # fyd = 300 and 204.3; a plain bar has fbd = fctd = 1.197
        (f"{ANCHORAGE} --steel pc52", {"anchorage_mm": 387.1}),
        (f"{ANCHORAGE} --steel OB37", {"anchorage_mm": 593.2}),
        # η2 = 0.92, and no credit for cover
        (f"{ANCHORAGE} --bar 40", {"anchorage_mm": 1754.8, "lap_mm": 2632.1}),
        # 0.7·lb,rqd = 99.8 and 149.7, under the floors
        (f"{ANCHORAGE} --concrete C60/75 --bar 6", {"anchorage_mm": 100, "lap_mm": 200}),
        (BENDING, {"as_required_mm2": 602.6, "as_min_mm2": 216.8, "x_mm": 81.9}),
        (f"{BENDING} --moment 137,1 --b 30cm --concrete c20/25", {"as_required_mm2": 602.6}),
        (f"{BENDING} --moment 0", {"as_required_mm2": 0}),
        # z = 500.4 and ν = 0.552
        (SHEAR, {"vrdc_kn": 62.36, "vrdmax_kn": 552.4, "asw_mm2_per_m": 569.9, "asw_min_mm2_per_m": 214.7}),
        (f"{SHEAR} --cot-theta 2.5", {"vrdmax_kn": 381.0, "asw_mm2_per_m": 228.0}),
        (f"{SHEAR} --cot-theta 1.125 --asl 0", {"vrdc_kn": 52.83, "asw_mm2_per_m": 506.6}),
    ],
)
def test_sections(command, expected):
    result = run(f"{command} --json")
    assert result.exit_code == 0
    assert {key: json.loads(result.stdout)[key] for key in expected} == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("flags", "coefficients"),
    [
        ("--poisson 0.3", (0.0368, 0.0203, 0.0757)),
        ("--poisson 0.3 --lx 6000 --ly 4000", (0.0203, 0.0368, 0.0757)),
        ("--poisson 0.3 --edges simple", (0.0812, 0.0498, 0)),
        ("--ly 30000", (1 / 24, 0.2 / 24, 1 / 12)),  # a strip, which shows the default ratio
    ],
)
def test_panels(flags, coefficients):
    results = json.loads(run(f"{PANEL} {flags} --json").stdout)
    assert [results[key] / 160 for key in ("mx_knm", "my_knm", "support_knm")] == approx(
        coefficients, rel=0.01
    )


@pytest.mark.parametrize("command", [ANCHORAGE, BENDING, SHEAR, PANEL])
def test_the_manual_names_every_result(command):
    assert f"detailer calc {command}" in MANUAL
    assert all(f"`{key}`" in MANUAL for key in json.loads(run(f"{command} --json").stdout))


def test_the_manual_shows_the_working_as_it_is_printed():
    assert run(BENDING).stdout in MANUAL


@pytest.mark.parametrize(
    "command", [ANCHORAGE, f"{BENDING} --concrete C60/75", f"{SHEAR} --cot-theta 2", PANEL]
)
def test_the_printed_numbers_give_the_printed_results(command):
    symbols = {
        "·": "*",
        "−": "-",
        ";": ",",
        "^": "**",
        "²": "**2",
        "³": "**3",
        "⁶": "**6",
        "∛": "cbrt",
        "√": "sqrt",
    }
    lines = run(command).stdout.split("\n\n")[1].splitlines()
    assert len(lines) >= 5
    for line in lines:
        *_, numbers, result = line.split(" = ")
        sum_ = re.sub(r"√(\d+)", r"√(\1)", numbers).translate(str.maketrans(symbols))
        names = {"sqrt": lambda x: x**0.5, "cbrt": lambda x: x ** (1 / 3)}
        assert eval(sum_, names) == approx(float(result.split()[0]), rel=2e-3), line


@pytest.mark.parametrize(
    ("command", "flag", "value", "words"),
    [
        (ANCHORAGE, "--concrete", "C25", "C25/30"),
        (ANCHORAGE, "--steel", "S235", "B500C"),
        (ANCHORAGE, "--bar", "15", "14, 16"),
        (ANCHORAGE, "--cd", "0.03", "write 30"),
        (ANCHORAGE, "--bond", "bad", "good, poor"),
        (BENDING, "--b", "0.3", "write 300"),
        (BENDING, "--d", "0", "Give 30 to"),
        (BENDING, "--moment", "nan", "in digits"),
        (BENDING, "--moment", "-5", "Give 0 to"),
        (BENDING, "--moment", "470", "too large for tension steel alone, which carries 459.7 kNm"),
        (SHEAR, "--shear", "much", "in digits"),
        (SHEAR, "--cot-theta", "45", "Give 1 to 2.5"),
        (PANEL, "--lx", "4", "write 4000"),
        (PANEL, "--edges", "free", "simple, clamped"),
        (PANEL, "--poisson", "1", "Give 0 to 0.5"),
    ],
)
def test_a_bad_value_names_its_flag_and_the_fix(command, flag, value, words):
    result = run(f"{command} {flag} {value} --json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith(f"{flag}: ") and words in result.stderr


@pytest.mark.parametrize(
    ("flags", "fix"), [("--shear 600", "Enlarge"), ("--shear 400 --cot-theta 2.5", "Lower cot")]
)
def test_crushed_struts_fail_but_keep_their_figures(flags, fix):
    result = run(f"{SHEAR} {flags} --json")
    assert result.exit_code == 1 and fix in result.stderr
    assert json.loads(result.stdout)["strut_utilisation"] > 1


def test_from_python():
    assert calc("bending", concrete="C20/25", b=300, d=556, moment=137.1) == json.loads(
        run(f"{BENDING} --json").stdout
    )
    with pytest.raises(InputError, match='Did you mean "bending"'):
        calc("bendng")
    with pytest.raises(InputError) as raised:
        calc("bending", concrete="C20/25", b=-1, d=556, momnet=137.1)
    assert [problem.place for problem in raised.value.problems] == ["momnet", "b", "moment"]


COLUMN = "column --concrete C30/37 --b 400 --h 400 --bars 6Ø20 --axis-distance 45 --axial 1000"


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        # 20·0.7·1.1·0.7/√0.3125
        ("--l0 6000", {"slenderness": 51.96, "slenderness_limit": 19.28}),
        (
            "--l0 6000 --moment 80 --creep 1 --omega 0.2561",
            {"slenderness_limit": 25.66, "m0ed_knm": 95, "med_knm": 151.5, "stiffness_knm": 143.4},
        ),
        ("--l0 2000 --moment 0", {"med_knm": 20}),
    ],
)
def test_a_slender_column(flags, expected):
    results = json.loads(run(f"{COLUMN} {flags} --json").stdout)
    assert {key: results[key] for key in expected} == approx(expected, rel=0.002)
    assert results["mrd_knm"] == approx(264.5, rel=0.02)  # by the rectangular block


def test_a_circle_has_its_own_radius_of_gyration():
    results = calc("column", concrete="C30/37", diameter=500, bars="8d20", axis_distance=50, axial=0, l0=5000)
    assert results["slenderness"] == approx(40)
    assert "slenderness_limit" not in results


@pytest.mark.parametrize(
    ("flags", "status", "said"),
    [
        ("--moment 300", 1, "MEd = 300 kNm > MRd"),
        ("--axial 5000", 1, "more than NRd"),
        ("--bars 7Ø20", 2, "--bars"),
        ("--diameter 450", 2, "--diameter"),
        ("--axis-distance 195", 2, "--axis-distance"),
    ],
)
def test_a_column_that_will_not_do(flags, status, said):
    result = run(f"{COLUMN} {flags}")
    assert result.exit_code == status
    assert said in result.stderr

"""The calculation note of a one-bay, one-storey frame, against figures worked by hand."""

import re
import shutil
import string
import subprocess
import tomllib
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from detailer.checks.placed import has_forces
from detailer.designer.closing import Detailed, detail
from detailer.inputs.reader import parse_brief
from detailer.model.building import Finding
from detailer.model.members import Beam
from detailer.report import pdf as printed
from detailer.report.document import Document, fixed, utilisation
from detailer.report.frame import report_document
from detailer.report.hand import strip_moments
from detailer.report.proofs import place_name
from detailer.resources import symbols_folder
from detailer.run import Run
from detailer.wording import Wording
from tests.checks.loaded import forced, whole, with_forces

MARKUP = '#import "x" @a $b$ =SUM(A1) #panic() *a* <c> {d}'
BRIEF = {
    "format": "detailer-building/1",
    "project": {"name": MARKUP, "locality": "Cluj-Napoca", "language": "en"},
    "site": {"ag": 0.30},
    "structure": {"ductility": "DCM", "concrete": "C25/30"},
    "plan": {"x": [5000], "y": [4000], "storeys": [3000]},
    "buildups": {"roof": [{"name": "#read(x) | _y_", "thickness": 100, "weight": 20}]},
    "sizes": {"slab": 150, "column": [450, 450], "beam_x": [300, 500], "beam_y": [300, 500]},
}


@cache
def detailed():
    return detail(parse_brief(BRIEF), Run())


@cache
def blocks():
    return report_document(detailed()).blocks


def table(heading):
    """The rows of the first table with that heading."""
    own = next(own for own in blocks() if heading in own.get("headings", ()))
    # From the right, since a row lacks a first cell that spans it from above.
    return [
        dict(zip(own["headings"][::-1], (cell["text"] for cell in row[::-1]), strict=False))
        for row in own["rows"]
    ]


def number(text):
    return float(text.replace("−", "-").lstrip("±"))


def report_pdf(own):
    return printed.report_pdf(report_document(own), own.model.project)


def pages(pdf):
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext")
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    return [" ".join(page.split()) for page in text.split("\f")]


def test_the_same_bytes_each_time_and_users_text_stays_text():
    pdf = report_pdf(detailed())
    assert pdf == report_pdf(detailed())
    text = pages(pdf)
    assert MARKUP in text[0]
    assert "#read(x) | _y_" in " ".join(text)


def test_a_failure_is_on_the_first_page_in_romanian():
    own = detailed()
    model = replace(own.model, project=replace(own.model.project, language="ro"))
    error = Finding("error", "beam.lap_length", model.members[-1].key, "the lap is 12 mm short")
    first = pages(report_pdf(replace(own, model=model, findings=[*own.findings, error])))[0]
    for words in ("NESATISFĂCUTE", "Lungimea de înnădire", "the lap is 12 mm short"):
        assert words in first


def test_what_was_defaulted_is_to_be_confirmed():
    verdict, confirm = (own for own in blocks() if own["kind"] == "box")
    assert verdict["tone"] == "good"
    site, given, assumed, buildups, ductility, _ = confirm["items"]
    assert "TC = 0.7 s; sk = 1.5 kN/m²; qb = 0.5 kN/m²" in site
    assert "ag =" not in site
    assert "ag = 0.30 g" in given
    assert "imposed load 2.5 kN/m²" in assumed
    assert "facade" in buildups
    assert "roof" not in buildups
    assert "DCM is used at ag = 0.30 g" in ductility


def test_warnings_are_gathered_by_rule_and_every_error_is_quoted():
    own = detailed()
    one_each = list({member.name: member for member in own.model.members}.values())
    findings = [
        Finding(severity, rule, member.key, f"{n}/A: it is {n} mm.", place=f"{n}/A", found=n, required=1)
        for severity, rule in (("warning", "bar.bend_bearing"), ("error", "beam.lap_length"))
        for n, member in enumerate(one_each, 2)
    ]
    printed = report_document(replace(own, findings=findings)).blocks
    *errors, warning = next(own for own in printed if "Message" in own.get("headings", ()))["rows"]
    assert printed[0]["tone"] == "error"
    assert len(errors) == len(one_each)
    assert set(warning[2]["text"].split(", ")) == {member.name for member in one_each}
    assert warning[3]["text"].endswith(f"it is {len(one_each) + 1} mm.")


def test_every_member_name_is_there():
    titles = " ".join(own["text"] for own in blocks() if own["kind"] == "title")
    assert all(f" {member.name}," in titles for member in detailed().model.members)


def test_reactions_carry_the_weight_and_push_the_feet_inwards():
    total, *rows = table("Force")
    slab, columns = 20 * (3.75 + 2), 4 * 25 * 0.45**2 * (3 - 0.15 / 4)
    beams = 25 * 0.3 * (0.5 - 0.15 / 2) * 2 * (4.55 + 3.55)
    assert number(total["G"]) == pytest.approx(slab + columns + beams, abs=0.1)
    assert number(total["S"]) == pytest.approx(20 * 0.8 * 1.5, abs=0.1)
    assert rows[0]["Column"].startswith("1/A")
    lasting, greatest = (number(rows[0][own]) for own in ("G", "Fund. max"))
    assert 0 < greatest - (1.35 * lasting + 1.5 * 5 * 1.2) < 3  # what is left is the wind's
    # A portal's feet would spread, and a fixed foot takes half the moment at the head: M = V·h/3.
    _, mx, my, vx, vy = (number(row["G"]) for row in rows[:5])
    assert min(vx, vy) > 1
    assert (mx, my) == pytest.approx((-vy, vx), rel=0.06)


def test_the_hand_methods():
    corner = table("N by hand")[0]
    by_hand = 5 * (5.75 + 0.4 * 1.2) + 25 * 0.3 * 0.35 * 4.5 + 25 * 0.45**2 * 3
    assert number(corner["N by hand"]) == pytest.approx(by_hand, abs=0.5)
    assert number(corner["FE / hand"]) == pytest.approx(1, abs=0.05)
    along_x, along_y = table("T by formula [s]")
    for row in (along_x, along_y):
        assert row["T by formula [s]"] == "0.171"  # 0.075·3^¾
        # One storey has one mode each way, so the two methods are the same.
        assert number(row["Fb modal [kN]"]) == pytest.approx(number(row["Fb, cracked T [kN]"]), rel=0.01)


def test_strips_of_a_square_panel_take_half_each():
    square = np.array([4.0, 4.0])
    assert np.allclose(strip_moments(square, np.array([0, 0]), 6, 4), [[10, 10], [0, 0]])
    assert np.allclose(strip_moments(square, np.array([2, 2]), 12, 0), [[4, 4], [8, 8]])


def test_places_are_translated():
    document, model = Document(Wording("ro")), detailed().model
    assert place_name(document, "panel around (2500, 2000), top along x", model) == "ochiul 1/A–2/B, sus pe x"
    assert (
        place_name(document, "span 1/A–2/A, 90 mm from the first face", model) == "desch. 1/A–2/A, la 90 mm"
    )


def test_no_english_is_left_in_romanian():
    model = with_forces(whole())
    english = {
        "the",
        "of",
        "to",
        "at",
        "along",
        "and",
        "base",
        "span",
        "storey",
        "top",
        "bottom",
        "limit",
        "eq",
    }
    english |= {"panel", "joint", "beam", "column", "slab", "shear", "from", "table", "annex", "bars", "edge"}
    unnamed = replace(detailed().model.project, language="ro", name="")
    for own in (detailed(), Detailed(detailed().design, model, [])):
        document = report_document(replace(own, model=replace(own.model, project=unnamed)))
        said = [re.findall(r">([^<]+)</text>", svg) for svg in document.pictures.values()]
        said += [[part for key, part in block.items() if key != "kind"] for block in document.blocks]
        assert not english & set(re.findall(r"\w+", str(said).lower().replace("\\n", " ")))


def test_an_engineers_own_forces_get_the_members_and_the_quantities():
    bare = Detailed(detailed().design, whole(), [])
    assert not has_forces(bare.model)
    beam = bare.model.all(Beam)[0]
    own = replace(bare, model=forced(bare.model, beam))
    assert has_forces(own.model)
    english = replace(own, model=replace(own.model, project=replace(own.model.project, language="en")))
    chapters = [own["text"] for own in report_document(english).blocks if own.get("level") == 1]
    assert chapters == ["Summary of the checks", "Inputs and assumptions", "Beams", "Quantities"]
    assert "Members with no forces" in " ".join(pages(report_pdf(english)))


def test_a_near_miss_does_not_read_as_a_pass():
    assert (utilisation(1.001, False).text, utilisation(1.001, False).tone) == ("1.01", "error")
    assert fixed(-0.01, 1) == "0.0"


def test_both_languages_have_the_same_fields_and_items():
    words = tomllib.loads((symbols_folder() / "wording" / "report.toml").read_text(encoding="utf-8"))

    def form(text):
        return {own[1] for own in string.Formatter().parse(text) if own[1]}, text.count("|"), text.count("\n")

    assert [key for key, own in words.items() if form(own["ro"]) != form(own["en"])] == []

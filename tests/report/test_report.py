"""The calculation note of a one-bay, one-storey frame, against figures worked by hand."""

import shutil
import string
import subprocess
import tomllib
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from detailer.designer.closing import detail
from detailer.inputs.reader import parse_brief
from detailer.model.building import Finding
from detailer.report.document import Document, fixed, utilisation
from detailer.report.hand import strip_moments
from detailer.report.pdf import report_document, report_pdf
from detailer.report.proofs import place_name
from detailer.resources import symbols_folder
from detailer.wording import Wording

MARKUP = "#panic() *a* $b$ <c> {d}"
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
    return detail(parse_brief(BRIEF), lambda step: None)


@cache
def blocks():
    return report_document(detailed()).blocks


def table(heading):
    """The rows of the first table with that heading."""
    own = next(own for own in blocks() if heading in own.get("headings", ()))
    return [dict(zip(own["headings"], (cell["text"] for cell in row), strict=True)) for row in own["rows"]]


def number(text):
    return float(text.replace("−", "-").lstrip("±"))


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
    site, assumed, buildups, ductility, _ = confirm["items"]
    assert "TC = 0.7 s; sk = 1.5 kN/m²; qb = 0.5 kN/m²" in site
    assert "ag =" not in site
    assert "imposed load 2.5 kN/m²" in assumed
    assert "facade" in buildups
    assert "roof" not in buildups
    assert "DCM is used at ag = 0.30 g" in ductility


def test_every_finding_and_every_member_name_is_there():
    assert {own.message for own in detailed().findings} == {row["Message"] for row in table("Message")}
    titles = " ".join(own["text"] for own in blocks() if own["kind"] == "title")
    assert all(f" {member.name}," in titles for member in detailed().model.members)


def test_reactions_carry_the_weight_and_push_the_feet_inwards():
    rows = table("Force")
    slab, columns = 20 * (3.75 + 2), 4 * 25 * 0.45**2 * (3 - 0.15 / 4)
    beams = 25 * 0.3 * (0.5 - 0.15 / 2) * 2 * (4.55 + 3.55)
    assert number(rows[-1]["G"]) == pytest.approx(slab + columns + beams, abs=0.1)
    assert number(rows[-1]["S"]) == pytest.approx(20 * 0.8 * 1.5, abs=0.1)
    assert rows[0]["Column"].startswith("1/A")
    # A portal's feet would spread, and a fixed foot takes half the moment at the head: M = V·h/3.
    _, mx, my, vx, vy = (number(row["G"]) for row in rows[:5])
    assert min(vx, vy) > 1
    assert (mx, my) == pytest.approx((-vy, vx), rel=0.06)


def test_the_hand_methods():
    corner = table("N by hand")[0]
    by_hand = 5 * (5.75 + 0.4 * 1.2) + 25 * 0.3 * 0.35 * 4.5 + 25 * 0.45**2 * 3
    assert number(corner["N by hand"]) == pytest.approx(by_hand, abs=0.5)
    assert number(corner["FE / hand"]) == pytest.approx(1, abs=0.05)
    for row in table("T by formula [s]"):
        assert row["T by formula [s]"] == "0.171"
        # One storey has one mode each way, so the two methods are the same.
        assert number(row["Fb modal [kN]"]) == pytest.approx(number(row["Fb, cracked T [kN]"]), rel=0.01)


def test_strips_of_a_square_panel_take_half_each():
    square = np.array([4.0, 4.0])
    assert np.allclose(strip_moments(square, np.array([0, 0]), 6, 4), [[10, 10], [0, 0]])
    assert np.allclose(strip_moments(square, np.array([2, 2]), 12, 0), [[4, 4], [8, 8]])


def test_places_are_translated():
    document, grid = Document(Wording("ro")), detailed().sized.statics.skeleton.grid
    assert place_name(document, "panel around (2500, 2000), top along x", grid) == "ochiul 1/A–2/B, sus pe x"
    assert place_name(document, "span 1/A–2/A, 90 mm from the first face", grid) == "desch. 1/A–2/A, la 90 mm"


def test_a_near_miss_does_not_read_as_a_pass():
    assert (utilisation(1.001, False).text, utilisation(1.001, False).tone) == ("1.01", "error")
    assert fixed(-0.01, 1) == "0.0"


def test_both_languages_have_the_same_fields_and_items():
    words = tomllib.loads((symbols_folder() / "wording" / "report.toml").read_text(encoding="utf-8"))

    def form(text):
        return {own[1] for own in string.Formatter().parse(text) if own[1]}, text.count("|"), text.count("\n")

    assert [key for key, own in words.items() if form(own["ro"]) != form(own["en"])] == []

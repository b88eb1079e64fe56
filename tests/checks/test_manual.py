import re
from pathlib import Path

from detailer.checks.clauses import CLAUSES
from detailer.codes.rules import national_values

DOCS = Path(__file__).parents[2] / "docs"


def rows(page, pattern):
    return dict(re.findall(pattern, (DOCS / page).read_text(encoding="utf-8"), re.MULTILINE))


def test_the_manual_lists_every_rule_with_its_clause():
    assert rows("checks.md", r"^\| `(\w+\.\w+)` \| (.+?) \|") == CLAUSES


def test_the_manual_lists_every_value_that_was_not_read_in_a_source():
    listed = {name: float(value) for name, value in rows("values.md", r"^\| `(\w+)` \| ([\d.]+) \|").items()}
    assert listed == {name: own["value"] for name, own in national_values().items() if own["basis"] != "read"}

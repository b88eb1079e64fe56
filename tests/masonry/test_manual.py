import re
from pathlib import Path

from detailer.codes.rules import national_values, rule_values
from detailer.inputs.masonry.building import Masonry
from detailer.masonry.findings import CLAUSES

DOCS = Path(__file__).parents[2] / "docs"
MANUAL = "".join(
    (DOCS / f"{own}.md").read_text(encoding="utf-8") for own in ("masonry", "confined", "strengthening")
)


def named_in(text):
    return {key for path in re.findall(r"`\[*([\w$.]+)\]*`", text) for key in path.split(".")}


def test_the_manual_names_every_key():
    schema = Masonry.model_json_schema()
    keys = {key for entry in (schema, *schema["$defs"].values()) for key in entry["properties"]}
    shared = "".join((DOCS / f"{own}.md").read_text(encoding="utf-8") for own in ("brief", "input"))
    assert keys - named_in(MANUAL) - named_in(shared) == set()


def test_the_manual_has_every_value_and_every_rule_of_the_walls():
    listed = dict(re.findall(r"^\| `([\w.]+)` \| ([^|]+?) \|", MANUAL, re.MULTILINE))
    assert CLAUSES.items() <= listed.items()
    values = {name: own["value"] for name, own in rule_values().items() if name not in national_values()}
    assert set(values) <= named_in(MANUAL)
    figures = {name: float(listed[name]) for name in values if re.fullmatch(r"[\d.]+", listed.get(name, ""))}
    assert figures and figures.items() <= values.items()

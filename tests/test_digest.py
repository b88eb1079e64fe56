import subprocess
import sys
from dataclasses import dataclass, replace

import numpy as np
import pytest
import shapely

from detailer.digest import digest
from detailer.model.bars import Role, Spaced


@dataclass
class Loose:
    values: list


UNLIKE = [
    *(None, 0, 0.0, 1e-12, "0", b"0", "", (), ((),), {}, set(), Role.TOP, "top"),
    *(("ab", "c"), ("a", "bc"), ("a", ("b", "c")), (1, 23), (12, 3), {"a": 1}, {"a": 2}),
    *(np.zeros(4), np.zeros((2, 2)), np.zeros(4, int), shapely.box(0, 0, 1, 1), shapely.box(0, 0, 1, 2)),
    *(Spaced(8, 100), Spaced(8, 150), Loose([8, 100]), digest, replace),
]


def test_unlike_values_have_unlike_digests():
    assert len({digest(own) for own in UNLIKE}) == len(UNLIKE)


def test_a_digest_follows_a_value_that_changes():
    before = digest(value := Loose([1]))
    value.values.append(2)
    assert before != digest(value) == digest(Loose([1, 2]))


def test_a_set_has_one_digest_under_any_hash_seed(monkeypatch):
    monkeypatch.setenv("PYTHONHASHSEED", "7")
    line = "from detailer.digest import digest; print(digest(set('abcdef')).hex())"
    other = subprocess.run([sys.executable, "-c", line], capture_output=True, text=True, check=True)
    assert other.stdout.strip() == digest(set("abcdef")).hex()


@pytest.mark.parametrize("value", [object(), lambda: 0, iter([1])])
def test_what_cannot_be_seen_into_is_refused(value):
    with pytest.raises(TypeError):
        digest([value])

from itertools import count

import pytest

from detailer.memory import recall, remembering


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DETAILER_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def recalled(folder, work, key="key", **options):
    with remembering(folder, **options):
        return recall(key, work)


def test_work_is_kept_by_its_key_and_its_folder(cache, tmp_path):
    work = count().__next__
    assert [recalled(tmp_path / name, work, key) for name, key in ("ax", "ax", "ay", "bx", "ax")] == [
        0,
        0,
        1,
        2,
        0,
    ]
    assert recalled(tmp_path / "a", work, "x", afresh=True) == 3


def test_shared_objects_are_those_of_the_later_build(cache, tmp_path):
    first, second = [1], [1]
    with remembering(tmp_path):
        recall("key", lambda: {"in": first}, [first])
        assert recall("key", dict, [second])["in"] is second


@pytest.mark.parametrize("spoil", [lambda own: b"", lambda own: own[:-3], lambda own: own[:-1] + b"?"])
def test_a_damaged_entry_is_worked_out_again(cache, tmp_path, spoil):
    recalled(tmp_path, lambda: "old")
    (file,) = cache.glob("*/*/*")
    file.write_bytes(spoil(file.read_bytes()))
    assert recalled(tmp_path, lambda: "new") == "new"


@pytest.mark.parametrize("setting", ["off", __file__], ids=["switched off", "not a folder"])
def test_with_no_cache_the_work_is_done_each_time(tmp_path, monkeypatch, setting):
    monkeypatch.setenv("DETAILER_CACHE", setting)
    work = count().__next__
    assert [recalled(tmp_path, work), recalled(tmp_path, work)] == [0, 1]


def test_only_the_latest_folders_are_kept(cache, tmp_path):
    for number in range(12):
        recalled(tmp_path / str(number), lambda: "kept")
    assert len(list(cache.glob("*/*"))) == 8
    assert recalled(tmp_path / "11", str) == "kept"

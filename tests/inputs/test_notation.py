import pytest
from hypothesis import given
from hypothesis import strategies as st

from detailer.codes.materials import BAR_DIAMETERS
from detailer.inputs.faults import Fault
from detailer.inputs.notation import read_bars, read_spaced, write_bars, write_spaced
from detailer.model.bars import Bars, Spaced

diameters = st.sampled_from(BAR_DIAMETERS)


@pytest.mark.parametrize(
    "text",
    ["4Ø14", "4ø14", "4Φ14", "4φ14", "4⌀14", "4 fi 14", "4FI14", "4d14", " 4 Ø\u00a014 ", "4xØ14", "4%%c14"],
)
def test_counted_bars_are_read_as_people_type_them(text):
    assert read_bars(text) == Bars((14, 14, 14, 14))


def test_corner_bars_stay_first_even_when_thinner():
    assert read_bars("2Ø14 + 1Ø20") == Bars((14, 14, 20))


@pytest.mark.parametrize(
    ("text", "spacing"),
    [
        ("Ø8/150", 150),
        ("Ø8@150", 150),
        ("fi 8 / 150 mm", 150),
        ("Ø8/10cm", 100),
        ("etr. Ø8/12,5 cm", 125),
        ("Ø8/0.15m", 150),
        ("Ø8/40mm", 40),
        ("5Ø8/m", 200),
        ("6Ø8/m", 166),  # down from 166.7, so that there are never fewer than six
    ],
)
def test_spaced_bars_are_read_as_people_type_them(text, spacing):
    assert read_spaced(text) == Spaced(8, spacing)


@pytest.mark.parametrize(("text", "meant"), [("Ø8/10", "Ø8/100"), ("Ø8/12.5", "Ø8/125"), ("Ø6/30", "Ø6/300")])
def test_a_spacing_that_may_be_centimetres_is_never_guessed(text, meant):
    with pytest.raises(Fault, match="mm or cm") as caught:
        read_spaced(text)
    assert meant in caught.value.fix


@pytest.mark.parametrize(
    "text", ["", "4", "Ø14", "4Ø15", "0Ø14", "999Ø14", "4Ø14+", "Ø8/150", "4Ø1.4", 4, None]
)
def test_what_is_not_a_count_of_bars_is_refused(text):
    with pytest.raises(Fault):
        read_bars(text)


@pytest.mark.parametrize(
    "text", ["4Ø14", "Ø7/150", "Ø8/0", "Ø8/0.15", "Ø8/150cm", "0Ø8/m", "Ø8/100/200", 150]
)
def test_what_is_not_a_spacing_is_refused(text):
    with pytest.raises(Fault):
        read_spaced(text)


@given(st.lists(diameters, min_size=1, max_size=30), diameters, st.integers(250, 10_000))
def test_written_bars_read_back_the_same(counted, diameter, tenths):
    bars, spaced = Bars(tuple(counted)), Spaced(diameter, tenths / 10)
    assert read_bars(write_bars(bars)) == bars
    assert read_spaced(write_spaced(spaced)) == spaced


@given(st.text("0123468Øød/@+.,cm -", max_size=12) | st.text(max_size=12))
def test_any_text_gives_real_bars_or_a_fault(text):
    for read, sizes in (
        (read_bars, lambda bars: bars.diameters),
        (read_spaced, lambda bars: [bars.diameter]),
    ):
        try:
            assert set(sizes(read(text))) <= set(BAR_DIAMETERS)
        except Fault as fault:
            assert fault.cause and fault.fix

"""What is written out of a plate."""

from detailer.drawing.finishing import finished
from detailer.memory import using
from tests.drawing.sheet_reading import blank, plates_of


def test_a_printed_page_is_kept_once(tmp_path):
    plate = plates_of(blank(50, 50)).plates[1]
    with using(tmp_path):
        assert finished(plate, False, True).page.pdf.startswith(b"%PDF")
    assert len(list(tmp_path.iterdir())) == 1

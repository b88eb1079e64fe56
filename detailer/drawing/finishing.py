"""Makes of a plate what is written out, unless an earlier build made it of the same content."""

from dataclasses import dataclass, replace

from detailer.drawing.likeness import likeness
from detailer.drawing.pdf import Page, page_of
from detailer.drawing.sheets import Plate
from detailer.memory import recall


@dataclass(frozen=True)
class Finished:
    likeness: str
    dxf: bytes  # empty unless asked for
    page: Page | None


def finished(plate: Plate, as_dxf: bool, as_page: bool) -> Finished:
    view, content = plate.view, vars(plate) | {"view": plate.view.fingerprint}
    return recall((finished, content, view.style, as_dxf, as_page), lambda: _made(plate, as_dxf, as_page))


def drawn_only(plate: Plate) -> Plate:
    """Its rows and its errors are lettered on it already, and need not go to another process."""
    return replace(plate, rows=(), errors=())


def _made(plate: Plate, as_dxf: bool, as_page: bool) -> Finished:
    content = b""
    if as_dxf:
        from detailer.drawing.dxf import dxf_bytes

        content = dxf_bytes(plate)
    return Finished(likeness(plate.view), content, page_of(plate) if as_page else None)

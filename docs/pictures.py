"""Draws one plate of each kind from the examples, and the page that shows them. Needs pdftoppm."""

import subprocess
from pathlib import Path

from PIL import Image

from detailer.buildings import frames, masonry
from detailer.drawing.pdf import page_of, pdf_bytes
from detailer.drawing.plates import draw_plates
from detailer.drawing.sheets import Plate
from detailer.inputs.masonry.building import Masonry
from detailer.inputs.reader import read_input
from detailer.run import Run

DOCS = Path(__file__).parent
# A later one adds only the kinds that the earlier ones lack.
EXAMPLES = "frame.toml", "flat-slab.toml", "confined-house.toml", "jacketed-house.toml"
WIDTH = 2100  # pixels


def smallest_of_each_kind(example: str) -> dict[str, Plate]:
    """The lettering of a small sheet can be read on a screen."""
    given = read_input(path := DOCS.parent / "examples" / example)
    if isinstance(given, Masonry):
        outcome = masonry.work_out(given, path.parent, Run(print))
    else:
        outcome = frames.work_out(given, Run(print))
    plates = draw_plates(outcome.model, outcome.findings, kinds=outcome.plates()).plates
    return {
        kind: min((own for own in plates if own.kind == kind), key=lambda own: (max(own.size), -own.fill))
        for kind in dict.fromkeys(plate.kind for plate in plates)
    }


def shrink(picture: Path) -> None:
    """Sixteen greys are enough for line work."""
    with Image.open(picture) as whole:
        fewer = whole.convert("L").quantize(16)
    fewer.save(picture, optimize=True, bits=4)


def main() -> None:
    shown: dict[str, str] = {}
    for example in EXAMPLES:
        for kind, plate in smallest_of_each_kind(example).items():
            if shown.setdefault(kind, example) == example:
                command = ["pdftoppm", "-png", "-gray", "-singlefile", "-scale-to", str(WIDTH), "-"]
                subprocess.run(
                    [*command, DOCS / "pictures" / kind], input=pdf_bytes(kind, [page_of(plate)]), check=True
                )
                shrink(DOCS / "pictures" / f"{kind}.png")
    parts = (
        f"## `{kind}`\n\n![A plate from examples/{example}](pictures/{kind}.png)\n"
        for kind, example in shown.items()
    )
    head = "# Pictures\n\nOne [plate](plates.md) of each kind. `python docs/pictures.py` draws this page.\n"
    (DOCS / "pictures.md").write_text("\n".join([head, *parts]), encoding="utf-8")


if __name__ == "__main__":
    main()

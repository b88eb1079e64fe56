"""Draws the README's picture from examples/frame.design.json. Needs pdftoppm, from Poppler."""

import subprocess
from dataclasses import replace
from pathlib import Path

from detailer.drawing.beams import beam_subjects
from detailer.drawing.pdf import pdf_bytes
from detailer.drawing.sheets import compose
from detailer.drawing.style import Style
from detailer.inputs.reader import read_design
from detailer.layout.building import lay_out

DOCS = Path(__file__).parent
WIDTH = 2100  # pixels


def main() -> None:
    model = lay_out(read_design(DOCS.parent / "examples" / "frame.design.json"))
    style = Style(model)
    (beams,) = beam_subjects(style)
    # The shortest beam alone takes a smaller sheet, whose lettering can be read on a screen.
    shortest = min(beams.drawings, key=lambda drawing: drawing.views[0].size[0])
    plates = compose(replace(beams, drawings=[shortest]), style, model.findings, 1)
    (DOCS / "pictures").mkdir(exist_ok=True)
    command = ["pdftoppm", "-png", "-gray", "-singlefile", "-scale-to", str(WIDTH), "-"]
    subprocess.run([*command, DOCS / "pictures" / "beams"], input=pdf_bytes(plates), check=True)


if __name__ == "__main__":
    main()

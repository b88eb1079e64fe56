"""Makes PDF files with typst, from the packaged font alone."""

import json
import tempfile
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path

from detailer.garbage import give_back
from detailer.memory import recall

FONT_FAMILY = "Arimo"


def font_file() -> Path:
    """Arimo has Arial's widths and the Romanian letters."""
    return Path(str(files("fontpkg_arimo") / "files" / "Arimo[wght].ttf"))


def print_pdf(
    template: str, data: object, attachments: Mapping[str, str | bytes] | None = None, *, tagged: bool = True
) -> bytes:
    """`compile_pdf`, unless an earlier build printed the same."""
    key = compile_pdf, template, json.dumps(data), attachments, tagged
    return recall(key, lambda: compile_pdf(template, data, attachments or {}, tagged=tagged))


def compile_pdf(
    template: str, data: object, attachments: Mapping[str, str | bytes], *, tagged: bool
) -> bytes:
    """Compiles `template`, which reads json("data.json"): users' text is data there, never markup.

    `attachments` are further files that it may load, by name, such as SVG pictures.
    Tags serve screen readers, but make a file of long tables ten times as large.
    """
    import typst

    texts = {"main.typ": template, "data.json": json.dumps(data), **attachments}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, text in texts.items():
            (folder / file).write_bytes(text.encode() if isinstance(text, str) else text)
        pdf = typst.compile(
            str(folder / "main.typ"),
            font_paths=[str(font_file().parent)],
            ignore_system_fonts=True,
            pdf_tags=tagged,
        )
    give_back()
    assert isinstance(pdf, bytes)
    return pdf

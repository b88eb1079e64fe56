"""Words the freedoms that the layout took, which a plate must state."""

from collections.abc import Sequence

from detailer.drawing.style import Style
from detailer.model.bars import BarSet, Note


def freedom_lines(style: Style, sets: Sequence[BarSet]) -> list[str]:
    lines = []
    for note in Note:
        if marks := sorted({style.mark(bars.shape) for bars in sets if note in bars.notes}, key=int):
            which = style.say("sheet.marks" if len(marks) > 1 else "sheet.mark", marks=", ".join(marks))
            lines.append(f"{which}: {style.say(f'sheet.freedom_{note}')}")
    return lines

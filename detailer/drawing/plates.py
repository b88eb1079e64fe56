"""Draws the whole set of plates."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from detailer.drawing.contents import contents_subject
from detailer.drawing.kinds import KINDS
from detailer.drawing.sheets import Plate, compose, single_plate
from detailer.drawing.style import Style
from detailer.drawing.subject import Subject
from detailer.model.building import Finding, Model


@dataclass(frozen=True, eq=False)
class PlateSet:
    plates: tuple[Plate, ...]

    @property
    def sheets(self) -> Mapping[tuple[str, str], str]:
        """The first plate that schedules each (member name, mark)."""
        return {(row.member, row.mark): plate.number for plate in self.plates[::-1] for row in plate.rows}

    def dxf_files(self) -> dict[str, bytes]:
        from detailer.drawing.dxf import dxf_bytes

        files = {}
        seen: Counter[str] = Counter()
        for plate in self.plates:
            seen[plate.kind] += 1
            files[f"{plate.number}-{plate.kind}-{seen[plate.kind]}.dxf"] = dxf_bytes(plate)
        return files

    def pdf(self) -> bytes:
        from detailer.drawing.pdf import pdf_bytes

        return pdf_bytes(self.plates)


def draw_plates(model: Model, findings: Sequence[Finding]) -> PlateSet:
    style = Style(model)
    return plate_set([subject for kind in KINDS for subject in kind(style)], style, findings)


def plate_set(subjects: Sequence[Subject], style: Style, findings: Sequence[Finding] = ()) -> PlateSet:
    plates: list[Plate] = []
    for subject in subjects:
        plates += compose(subject, style, findings, len(plates) + 2)
    contents = single_plate(contents_subject(style, plates), style, findings, 1)
    return PlateSet((contents, *plates))

"""Model space and blocks as text, set between the header, tables and layout that ezdxf writes."""

import io
import re
from collections.abc import Callable, Mapping
from typing import Any

from ezdxf.document import Drawing
from ezdxf.lldxf import const

from detailer.drawing.dxf_tags import entity_tags


class Space:
    """Model space or a block."""

    def __init__(self, handle: str, next_handle: Callable[[], str]) -> None:
        self.handle, self._next_handle = handle, next_handle
        self.entities: list[str] = []

    def add(self, kind: str, values: Mapping[str, Any], further_tags: str = "", group: str = "") -> str:
        """Returns its handle. `group` is an application's own tags."""
        handle, tags = self._next_handle(), entity_tags(kind, values)
        self.entities.append(f"  0\n{kind}\n  5\n{handle}\n{group}330\n{self.handle}\n{tags}{further_tags}")
        return handle

    def end_attributes(self, reference: str, values: Mapping[str, Any]) -> None:
        tags = entity_tags("SEQEND", values)
        self.entities.append(f"  0\nSEQEND\n  5\n{self._next_handle()}\n330\n{reference}\n{tags}")


class Contents:
    def __init__(self, document: Drawing) -> None:
        self._document, self._next_handle = document, document.entitydb.handles.next
        self.model = Space(document.modelspace().block_record_handle, self._next_handle)
        self.blocks: dict[str, Space] = {}

    def new_block(self, name: str, *, has_attributes: bool = False) -> Space:
        block = self.blocks[name] = Space(self._next_handle(), self._next_handle)
        flags = (
            const.BLK_ANONYMOUS * name.startswith("*") | const.BLK_NON_CONSTANT_ATTRIBUTES * has_attributes
        )
        names = {"name": name, "name2": name, "xref_path": ""}
        block.add("BLOCK", {"layer": "0", **names, "flags": flags, "base_point": (0.0, 0.0)})
        return block

    def finished(self) -> str:
        document, table = self._document, self._document.block_records
        for block in self.blocks.values():
            block.add("ENDBLK", {"layer": "0"})
        # ezdxf would list the classes in use in the order of a set.
        for name in sorted(document.entitydb.dxf_types_in_use()):
            document.classes.add_class(name)
        stream = io.StringIO()
        document.write(stream)
        count = str(len(table) + len(self.blocks))
        text = re.sub(r"(?s)(\nTABLE\n  2\nBLOCK_RECORD\n.*? 70\n)\d+", rf"\g<1>{count}", stream.getvalue())
        records = [
            f"  0\nBLOCK_RECORD\n  5\n{block.handle}\n330\n{table.head.dxf.handle}\n"
            f"100\nAcDbSymbolTableRecord\n100\nAcDbBlockTableRecord\n  2\n{name}\n"
            "340\n0\n 70\n0\n280\n1\n281\n0\n"
            for name, block in self.blocks.items()
        ]
        definitions = [entity for block in self.blocks.values() for entity in block.entities]
        places = [
            text.index("  0\nENDTAB\n", text.index("\nTABLE\n  2\nBLOCK_RECORD\n")),
            text.index("  0\nENDSEC\n", text.index("\nSECTION\n  2\nBLOCKS\n")),
            text.index(opening := "\nSECTION\n  2\nENTITIES\n") + len(opening),
        ]
        parts = [text[start:end] for start, end in zip([0, *places], [*places, None], strict=True)]
        return "".join([parts[0], *records, parts[1], *definitions, parts[2], *self.model.entities, parts[3]])

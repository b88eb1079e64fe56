"""The entries that every format shares, as the model holds them."""

from collections.abc import Mapping
from dataclasses import fields

from detailer.codes.materials import STEELS, Concrete
from detailer.codes.rules import Rules
from detailer.inputs.project import ProjectEntry, Structure
from detailer.model.building import Project


def rules_of(given: Structure, overrides: Mapping[str, float]) -> Rules:
    concrete, steel = Concrete(given.concrete), STEELS[given.steel]
    return Rules(given.ductility, concrete, steel, given.exposure, given.aggregate, overrides)


def project_of(entry: ProjectEntry) -> Project:
    given = {own.name: getattr(entry, own.name) for own in fields(Project)}
    given["units"] = entry.units or ("cm" if entry.language == "ro" else "mm")
    return Project(**given)

"""Plans: the columns at the base, each floor's formwork, and each slab's bars."""

from detailer.drawing.plans.base import base_subjects
from detailer.drawing.plans.formwork import formwork_subjects
from detailer.drawing.plans.slabs import slab_subjects

__all__ = ["base_subjects", "formwork_subjects", "slab_subjects"]

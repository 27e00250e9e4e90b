"""Differential evolution: `de`, `sansde`, `sansde2008`, `jade` and `lshade`."""

from twoheads_core.algorithms.evolution.families import FAMILIES
from twoheads_core.algorithms.evolution.readings import DE_OPEN_POINTS, OPEN_POINTS

__all__ = ["DE_OPEN_POINTS", "FAMILIES", "OPEN_POINTS"]

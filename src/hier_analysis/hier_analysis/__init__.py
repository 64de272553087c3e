"""Bags, data frames, reports and markers. `open_run` is the public way in."""

from os import PathLike
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hier_analysis.run import Run

__all__ = ["open_run"]


def open_run(run_or_bag: str | PathLike[str]) -> "Run":
    """Open a run folder, a bag folder, or one file of a bag."""
    from hier_analysis.run import Run  # here, so that recording does not load the readers

    return Run(run_or_bag)

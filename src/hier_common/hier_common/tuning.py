"""Interpreter settings for a process that steps SUMO."""

import atexit
import gc
import os


def tune_interpreter() -> None:
    """Call early: NumPy reads its number of threads when it is imported.

    Imports and steps make few cycles, and the search for them would take a twentieth of a run.
    A fleet host must not call this, as each node that it retires is such a cycle.
    """
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)

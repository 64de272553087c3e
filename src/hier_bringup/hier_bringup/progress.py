"""The progress bar of a run."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from sumo_bridge.plant import Plant

REDRAW = 0.2  # s


@contextmanager
def progress_bar(wanted: bool) -> Iterator[Callable[[Plant], None]]:
    """Yields what to call after each step. It draws only on a terminal, and leaves no trace."""
    if not (wanted and sys.stderr.isatty()):
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    columns = BarColumn(20), TaskProgressColumn(), TimeElapsedColumn(), "{task.description}"
    with Progress(
        *columns, console=Console(stderr=True), auto_refresh=False, transient=True
    ) as bar:
        task, drawn = bar.add_task("starting", total=1.0), 0.0
        bar.refresh()

        def update(plant: Plant) -> None:
            nonlocal drawn
            if monotonic() - drawn < REDRAW:
                return
            traffic = plant.traffic
            drawn, elapsed = monotonic(), plant.time - plant.begin
            # Half the work is to set every vehicle off, and half to bring it home.
            departed = min(1.0, elapsed / max(plant.end - plant.begin, 1.0))
            share = departed * (1 + traffic.arrivals / max(1, traffic.departures)) / 2
            text = f"{elapsed:.0f} s simulated, {traffic.running} driving"
            text += f", {traffic.arrivals} arrived"
            bar.update(task, completed=share, description=text, refresh=True)

        yield update

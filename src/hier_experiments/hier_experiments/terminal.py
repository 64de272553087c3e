"""Tables on standard output."""

from collections.abc import Sequence

from rich import box
from rich.console import Console
from rich.table import Table

UNBOUNDED = 10_000  # columns; a figure is never cut short to fit a terminal
HEADER_WIDTH = 12  # a heading wraps at this, unless its column is wider anyway


def print_table(
    title: str,
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    note: str = "",
    labels: int = 1,
) -> None:
    """The first `labels` columns are names, and the others numbers."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for place, name in enumerate(header):
        words = [*name.split(), *(row[place] for row in rows)]
        width = max([min(len(name), HEADER_WIDTH), *map(len, words)])
        table.add_column(
            name, justify="left" if place < labels else "right", min_width=width, max_width=width
        )
    for row in rows:
        table.add_row(*row)
    console = Console(width=UNBOUNDED, markup=False, highlight=False, emoji=False)
    console.print(title, style="bold")
    console.print(table)
    console.print(f"{note}\n" if note else "", style="dim")

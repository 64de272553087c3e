"""The shell of every HTML page: one file that works offline.

The functions here return `Markup`. Any plain `str` given to them is escaped, so users' text stays
text. Plotly reads its labels as HTML, so pass users' text in a figure through `label`.
"""

import html
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import plotly.graph_objects as go
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from hier_analysis.colours import SERIES

_AXIS = {"gridcolor": "#e6e9ee", "zerolinecolor": "#aab1bd", "automargin": True}
THEME = go.layout.Template(
    layout={
        "colorway": SERIES,
        "font": {"family": "system-ui, sans-serif", "size": 13, "color": "#1d2430"},
        "margin": {"l": 60, "r": 20, "t": 30, "b": 50},
        "plot_bgcolor": "white",
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
)
TEMPLATES = Environment(
    loader=PackageLoader("hier_analysis"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


@dataclass(frozen=True)
class Table:
    """Text in rows. The first `labels` columns are names; the others are set as numbers."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    labels: int = 1
    first: int = 0  # rows that a page shows until it is asked for all; 0 for all

    @property
    def sortable(self) -> bool:
        """Not where a row takes its name from the one above."""
        return len(self.rows) > 2 and all(row[0] for row in self.rows)


@dataclass(frozen=True)
class Section:
    """A heading, which the page's menu links to, and what stands under it."""

    title: str
    parts: Sequence[Markup | str]

    @property
    def anchor(self) -> str:
        """What links name it by."""
        return f"{self.title.lower().replace(' ', '-')}-section"


def label(text: str) -> str:
    """Text that Plotly shows as it is."""
    return html.escape(text, quote=False).replace("%{", "&#37;{")


def note(text: str, warning: bool = False) -> Markup:
    """A paragraph of explanation, or of warning."""
    return _part("note", text, warning)


def points(title: str, lines: Sequence[str]) -> Markup:
    """A short list under a title."""
    return _part("points", title, lines)


def cards(figures: Iterable[tuple[str, str]], alarms: Iterable[str] = ()) -> Markup:
    """Headline figures as (name, value); those named in `alarms` stand out."""
    return _part("cards", list(figures), set(alarms))


def table(content: Table) -> Markup:
    """A table with its title and note."""
    return _part("table", content)


def folded(title: str, content: Markup) -> Markup:
    """A part that opens on a click."""
    return _part("folded", title, content)


def data(name: str, content: object) -> Markup:
    """JSON for a script, which reads it with `pageData(name)`. NumPy arrays may be inside."""
    return _part("data", name, _json(content))


def plot(figure: go.Figure, title: str = "", height: int = 400, least_width: int = 0) -> Markup:
    """A Plotly figure in the page's theme. On a narrower page it scrolls sideways."""
    content = figure.to_plotly_json()
    content["layout"].pop("template", None)
    return _part("plot", title, height, least_width, _json(content))


def write_page(
    path: Path,
    title: str,
    subtitle: str,
    sections: Sequence[Section],
    script: str = "",
    top: Sequence[Markup] = (),
    plotly_at: str = "",
) -> Path:
    """Write the page, with `top` above its sections. `script` is our own JavaScript, run last.

    It can call `pageData(name)`, and `draw(element, traces, layout)` for a plot in the theme.
    """
    text = TEMPLATES.get_template("page.html.j2").render(
        title=title,
        subtitle=subtitle,
        top=top,
        sections=sections,
        theme=data("theme", THEME.to_plotly_json()),
        plotly="" if plotly_at else Markup(get_plotlyjs()),
        plotly_at=plotly_at,
        script=Markup(script),
    )
    path.write_text(text, encoding="utf-8")
    return path


def scripts(names: Iterable[str]) -> str:
    """Our own JavaScript files, by their names under templates/, as one."""
    assert TEMPLATES.loader
    return "\n".join(TEMPLATES.loader.get_source(TEMPLATES, f"{name}.js")[0] for name in names)


def write_plotly(path: Path) -> None:
    """Write the library, for pages that share it through `plotly_at`."""
    path.write_text(get_plotlyjs(), encoding="utf-8")


def _part(macro: str, *arguments: object) -> Markup:
    return Markup(getattr(TEMPLATES.get_template("parts.html.j2").module, macro)(*arguments))


def _json(content: object) -> Markup:
    """JSON that cannot end the script element that holds it."""
    return Markup(to_json_plotly(content).replace("<", "\\u003c"))

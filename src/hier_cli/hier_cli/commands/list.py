"""`hier list`: the names that the other commands take."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path
from shutil import get_terminal_size
from textwrap import fill

from hier_common.paths import share_dir
from hier_common.summary_keys import GROUP_FIGURES, GROUPS, SUMMARY_KEYS

KINDS = {
    "scenarios": "Scenarios, for SCENARIO",
    "presets": "Presets, for --preset",
    "sweeps": "Sweeps, for hier sweep",
    "metrics": "Summary keys; --metrics takes the numbers",
    "settings": "Settings, for --set, with their defaults",
}
USUAL = ("scenarios", "presets", "sweeps", "metrics")
WIDEST_NAME = 30


def add_arguments(parser: ArgumentParser) -> None:
    """What to list."""
    parser.add_argument(
        "kind", nargs="?", choices=[*KINDS, "keys"], help="default: all but the settings"
    )


def run(args: Namespace) -> int:
    """Print each name with what it means."""
    kinds = ["metrics" if args.kind == "keys" else args.kind] if args.kind else USUAL
    text = "\n\n".join(_table(KINDS[kind], dict(_entries(kind))) for kind in kinds)
    print(text)
    return 0


def _entries(kind: str) -> Iterator[tuple[str, str]]:
    if kind == "metrics":
        for entry in SUMMARY_KEYS:
            yield entry.key, entry.meaning + ("" if entry.number else " (not a number)")
        for table, groups in GROUPS.items():
            some = ", ".join(groups[:5]) + (", …" if groups[5:] else "")
            yield f"{table}.GROUP.FIGURE", f"GROUP: {some}. FIGURE: {', '.join(GROUP_FIGURES)}"
    elif kind == "settings":
        yield from _settings()
    else:
        for path in sorted((share_dir() / "config" / kind).glob("*.yaml")):
            yield path.stem, _opening_comment(path)


def _settings() -> Iterator[tuple[str, str]]:
    from hier_common.settings import Settings
    from hier_common.settings.section import Section

    for name, field in Settings.model_fields.items():
        if isinstance(section := field.default, Section):
            for key, leaf in type(section).model_fields.items():
                yield f"{name}.{key}", f"{leaf.description} ({leaf.default!r})"
        else:
            yield name, f"{field.description} ({field.default!r})"


def _opening_comment(path: Path) -> str:
    lines = path.read_text(encoding="utf-8").splitlines()
    return " ".join(line.lstrip("# ") for line in takewhile(lambda line: line[:1] == "#", lines))


def _table(title: str, entries: dict[str, str]) -> str:
    column, width = min(max(map(len, entries)), WIDEST_NAME), max(get_terminal_size().columns, 80)
    rows = (
        fill(
            text,
            width,
            initial_indent=f"  {name:<{column}}  ",
            subsequent_indent=" " * (column + 4),
        )
        for name, text in entries.items()
    )
    return "\n".join([title, *rows])

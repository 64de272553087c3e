"""Draw docs/images/sensing.png from the table under "Sensors" in docs/results.md."""

from pathlib import Path

from matplotlib.figure import Figure

DOCS = Path(__file__).resolve().parents[1] / "docs"


def table() -> tuple[list[str], list[list[str]]]:
    """The header and the rows: a network, a delay for each kind of sensing, and the baseline's."""
    section = (DOCS / "results.md").read_text(encoding="utf-8").split("\n## Sensors\n")[1]
    first = next(block for block in section.split("\n\n") if block.startswith("|"))
    header, _, *rows = (
        [cell.strip() for cell in line.strip("|").split("|")] for line in first.splitlines()
    )
    return header, rows


def main() -> None:
    """One panel for each network."""
    (_, *kinds, baseline), rows = table()
    figure = Figure(figsize=(10, 3.4), layout="constrained")
    panels = figure.subplots(1, len(rows), sharey=True)
    for panel, (network, *delays, best) in zip(panels, rows, strict=True):
        panel.bar(kinds, [float(delay.split()[0]) for delay in delays], color="#0072b2")
        line = panel.axhline(float(best), color="#d55e00", linestyle="--", label=baseline)
        panel.set_title(network)
        panel.tick_params("x", rotation=90)
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("Mean delay (s)")
    figure.legend(handles=[line], loc="outside upper right", frameon=False)
    figure.savefig(DOCS / "images" / "sensing.png", dpi=110)


if __name__ == "__main__":
    main()

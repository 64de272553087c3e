"""Writes docs/summary.md from the list of keys: `.venv/bin/python tools/summary_page.py`."""

from pathlib import Path

from hier_common.summary_keys import GROUP_FIGURES, TOPICS

PAGE = Path(__file__).resolve().parents[1] / "docs" / "summary.md"
INTRODUCTION = f"""\
# The summary

Every run writes its figures to `summary.json`. `hier compare` and `hier sweep` take any single
number as a metric, and reach into the groups with dots:

```
hier compare --metrics mean_delay_s by_class.pedestrian.p95_delay_s by_driver.cav.mean_delay_s
```

Each group in `by_class` and `by_driver` has these figures; pedestrians lack the last three:
{", ".join(f"`{name}`" for name in GROUP_FIGURES)}.

- A pedestrian's delay is SUMO's time loss over all their walks. SUMO gives none for a walk that has
  not ended, so there it is the time spent standing.
- `sim.warmup` leaves out of the figures under [Trips](#trips) whoever was due to depart during it.
  All other figures, and so every fault, cover the whole run.
- Fuel and CO₂ come from SUMO's emission model, by each vehicle type's `emissionClass`.
- A figure is `null` where there was nothing to measure.
- A CAV is *under command* while hier's controller drives it. The [glossary](glossary.md) has the
  other terms. "As the paper counts" is our inference:
  see [why](paper.md#how-far-the-figures-can-be-compared).

`.venv/bin/python tools/summary_page.py` generates this page from `hier_common/summary_keys.py`.
"""


def page() -> str:
    """The whole page."""
    parts = [INTRODUCTION]
    for topic, entries in TOPICS.items():
        rows = [f"| `{entry.key}` | {entry.meaning} |" for entry in entries]
        parts += [f"## {topic}\n", "\n".join(["| Key | Meaning |", "|---|---|", *rows, ""])]
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")

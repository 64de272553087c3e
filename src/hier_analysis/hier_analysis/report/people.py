"""The report's section on people: advice, occupants, buses and accessibility."""

import pandas as pd
from markupsafe import Markup

from hier_analysis.page import Section, Table, cards, table
from hier_analysis.people import reach_maps
from hier_analysis.people.gains import against_peers
from hier_analysis.report.results import Entry, shown
from hier_analysis.report.words import figure
from hier_analysis.run import Run

FIGURES = (
    Entry("people", "People"),
    Entry("mean_person_delay_s", "Delay per person", "{:.1f} s"),
    Entry("advised_vehicles", "Advised vehicles"),
    Entry("declined_advice", "Advice turned down"),
    Entry("bus_punctuality", "Bus calls on time", "{:.0%}"),
)
OF_A_LINE = (
    Entry("bus_calls", "Calls at stops"),
    Entry("bus_punctuality", "On time", "{:.0%}"),
    Entry("bus_mean_lateness_s", "Mean lateness (s)", "{:+z.0f}"),
    Entry("bus_max_lateness_s", "Worst (s)", "{:+z.0f}"),
)


def sections(run: Run, trips: pd.DataFrame) -> list[Section]:
    """None for a run whose results do not count people."""
    summary, people = run.summary or {}, run.settings.people
    if "people" not in summary:
        return []
    parts: list[Markup] = [cards(shown(summary, FIGURES))]
    if gains := against_peers(trips):
        parts.append(table(gains))
    if lines := summary.get("bus_lines"):
        rows = [
            [line["line"] or "No line", *(figure(line[e.key], e.form) for e in OF_A_LINE)]
            for line in lines
        ]
        remark = f"On time is from {people.early:g} s early to {people.late:g} s late."
        remark += " A line with no timetable has only its calls."
        parts.append(table(Table("Buses", ["Line", *(e.name for e in OF_A_LINE)], rows, remark)))
    if len(reach := run.accessibility()):
        parts.append(reach_maps.show(reach_maps.of_one_run(run.roadmap, reach, people.reach)))
    return [Section("People", parts)]

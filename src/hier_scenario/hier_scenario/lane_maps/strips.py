"""Lanelets put side by side and end to end, at full scale, into strips with no branches."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import ceil

import numpy as np
from numpy.typing import NDArray

from hier_scenario.lane_maps.lanelets import Lanelet, Points, length, resampled

SPACING = 0.5  # m between cross-sections, at most

Section = tuple[str, ...]  # lanelets side by side, from the right


@dataclass
class Strip:
    """Its arrays have a row for each lane, from the right, and a column for each cross-section."""

    points: Points
    widths: NDArray[np.float64]
    heights: NDArray[np.float64]
    sources: list[list[Lanelet]]  # of each cross-section
    successors: list[list[tuple[int, int]]] = field(default_factory=list)  # strip and lane, by lane


def make_strips(lanelets: dict[str, Lanelet], scale: float) -> list[Strip]:
    """References to lanelets that are not there are passed over."""
    after = {
        name: [each for each in dict.fromkeys(lanelet.successors) if each in lanelets]
        for name, lanelet in lanelets.items()
    }
    chains = list(_chains(list(_sections(lanelets)), after))
    starts = {name: (n, lane) for n, c in enumerate(chains) for lane, name in enumerate(c[0])}
    strips = [_strip([[lanelets[n] for n in section] for section in c], scale) for c in chains]
    for strip, chain in zip(strips, chains, strict=True):
        strip.successors = [[starts[each] for each in after[name]] for name in chain[-1]]
    return strips


def _sections(lanelets: dict[str, Lanelet]) -> Iterator[Section]:
    on_the_left = {lanelet.left for lanelet in lanelets.values()}
    free = set(lanelets)
    for name in sorted(lanelets, key=on_the_left.__contains__):
        section: list[str] = []
        while name in free and (not section or _abreast(lanelets[section[-1]], lanelets[name])):
            free.remove(name)
            section.append(name)
            name = lanelets[name].left
        if section:
            yield tuple(section)


def _abreast(one: Lanelet, other: Lanelet) -> bool:
    """Whether they begin together and end together."""
    return all(
        abs(one.centre[end] - other.centre[end]) < one.width + other.width for end in (0, -1)
    )


def _chains(sections: list[Section], after: dict[str, list[str]]) -> Iterator[list[Section]]:
    """One section goes on as the next where each lane does, and none forks or merges."""
    entries = Counter(name for names in after.values() for name in names)
    known, onward = set(sections), {}
    for section in sections:
        if all(len(after[name]) == 1 == entries[after[name][0]] for name in section):
            following = tuple(after[name][0] for name in section)
            if following in known:
                onward[section] = following
    continued = set(onward.values())
    for first in sorted(sections, key=continued.__contains__):  # those on rings come last
        chain, section = [], first
        while section in known:
            known.remove(section)
            chain.append(section)
            section = onward.get(section, ())
        if chain:
            yield chain


def _strip(chain: list[list[Lanelet]], scale: float) -> Strip:
    lines: list[list[Points]] = []
    heights, sources = [], []
    for section in chain:
        count = max(ceil(max(length(each.centre) for each in section) * scale / SPACING), 2) + 1
        first = 1 if lines else 0  # a later section begins where the last one ended
        lines.append([resampled(each.centre, count)[first:] * scale for each in section])
        heights.append([np.linspace(*each.heights, count)[first:] * scale for each in section])
        sources += [section] * (count - first)
    widths = np.array([[each.width * scale for each in section] for section in sources]).T
    return Strip(np.hstack(lines), widths, np.hstack(heights), sources)

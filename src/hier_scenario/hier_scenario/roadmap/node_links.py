"""The links across every node, and who gives way to whom. sumolib does not read the latter."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from xml.etree.ElementTree import Element

from hier_common.roadmap import Link, as_rule


def read_links(network: Element) -> tuple[Link, ...]:
    """From a network's XML."""
    links = list(_connections(network))
    through = {lane: number for number, link in enumerate(links) for lane in link.via}
    for junction in network.iter("junction"):
        numbers = [through.get(lane) for lane in junction.get("intLanes", "").split()]
        requests = [request.attrib for request in junction.iter("request")]
        if len(numbers) == len(requests):
            _add_foes(links, numbers, requests)
    return tuple(links)


def _connections(network: Element) -> Iterator[Link]:
    kinds = {edge.attrib["id"]: edge.get("function", "") for edge in network.iter("edge")}
    circles = {name for r in network.iter("roundabout") for name in r.get("edges", "").split()}
    connections = [connection.attrib for connection in network.iter("connection")]
    onward = {_source(c): c.get("via") for c in connections if kinds[c["from"]] == "internal"}
    far_kerb = {_source(c): _target(c) for c in connections if kinds[c["from"]] == "crossing"}
    for c in connections:
        source, target = _source(c), _target(c)
        if kinds[c["to"]] == "crossing":
            yield _link(c, source, [target], far_kerb.get(target, target), keep_clear=False)
        elif not source.startswith(":") and not target.startswith(":"):
            via, lane = [], c.get("via")
            while lane:
                via.append(lane)
                lane = onward.get(lane)
            keep_clear = c.get("keepClear") not in ("0", "false") and c["to"] not in circles
            yield _link(c, source, via, target, keep_clear)


def _source(connection: Mapping[str, str]) -> str:
    return f"{connection['from']}_{connection['fromLane']}"


def _target(connection: Mapping[str, str]) -> str:
    return f"{connection['to']}_{connection['toLane']}"


def _link(c: Mapping[str, str], source: str, via: list[str], target: str, keep_clear: bool) -> Link:
    index = int(c.get("linkIndex", -1)) if "tl" in c else -1
    return Link(
        source=source,
        via=tuple(via),
        target=target,
        rule=as_rule(c.get("state", "M")),
        signal=c["tl"] if index >= 0 else "",
        signal_index=index,
        keep_clear=keep_clear,
    )


def _add_foes(links: list[Link], numbers: list[int | None], requests: list[dict[str, str]]) -> None:
    """Each request has a digit for every link of the node, the last link first."""
    yields = [request["response"][::-1] for request in requests]
    meets = [request["foes"][::-1] for request in requests]
    for own, number in enumerate(numbers):
        if number is None or links[number].is_crossing:
            continue
        met = [
            (other, foe)
            for other, foe in enumerate(numbers)
            if foe is not None and foe != number and "1" in meets[own][other] + meets[other][own]
        ]
        vehicles = [(other, foe) for other, foe in met if not links[foe].is_crossing]
        links[number] = replace(
            links[number],
            foes=tuple(foe for _, foe in vehicles),
            gives_way_to=tuple(foe for other, foe in vehicles if yields[own][other] == "1"),
            crossings=tuple(foe for _, foe in met if links[foe].is_crossing),
            keep_clear=links[number].keep_clear and bool(met),
        )

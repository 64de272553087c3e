"""`hier export`: a run's tables as CSV files, its signals' event log, or its V2X messages."""

from argparse import ArgumentParser, Namespace
from math import inf
from pathlib import Path

from hier_common.errors import InputError
from v2x_gateway.options import add_options, read_options

TABLES = {
    "trips": ("vehicles",),
    "trajectories": ("vehicles", "begin", "end"),
    "signal_timings": ("junctions", "begin", "end"),
    "approaches": ("junctions", "begin", "end"),
    "movements": ("junctions", "begin", "end"),
    "edges": ("begin", "end"),
    "pedestrians": (),
}  # and the filters that apply to each
WITHOUT_BAG = ("trips", "edges", "pedestrians")


def add_arguments(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("run", metavar="RUN_OR_BAG", type=Path, help="a run folder, or a bag")
    add("--out", metavar="DIR", type=Path, help="where to write (default: RUN_OR_BAG/csv)")
    add("--table", action="append", choices=TABLES, help="only this table; may be repeated")
    add("--vehicle", action="append", dest="vehicles", metavar="ID", help="may be repeated")
    add("--junction", action="append", dest="junctions", metavar="ID", help="may be repeated")
    add("--begin", type=float, default=-inf, metavar="S", help="from this simulation time")
    add("--end", type=float, default=inf, metavar="S", help="up to this simulation time")
    add("--force", action="store_true", help="replace files that exist")
    add("--v2x", metavar="FILE.pcap", type=Path, help="write V2X messages in place of tables")
    add("--markers", metavar="DIR", type=Path, help="write a bag that RViz or Foxglove can draw")
    add("--events", metavar="FILE", type=Path, help="write the Indiana event log, as CSV, instead")
    add_options(parser)


def run(args: Namespace) -> int:
    """Write the tables, and list them."""
    from hier_analysis import open_run

    if not args.begin <= args.end:
        raise InputError(f"--begin {args.begin:g} must not be after --end {args.end:g}")
    if args.markers:
        return _write_drawing(args)
    if args.v2x and args.events:
        raise InputError("give either --v2x or --events")
    if args.v2x:
        return _write_capture(args)
    for name in ("origin", "rate", "region", *["start"] * (not args.events)):
        if vars(args)[name] is not None:
            raise InputError(f"--{name} needs --v2x FILE.pcap")
    if args.events:
        return _write_events(args)
    recorded = open_run(args.run)
    tables = args.table or (TABLES if recorded.recorded else WITHOUT_BAG)
    out = args.out or (args.run if args.run.is_dir() else args.run.parent) / "csv"
    if out.exists() and not out.is_dir():
        raise InputError(f"--out {out} is a file; it must name a folder")
    paths = {table: out / f"{table}.csv" for table in tables}
    for path in paths.values():
        if path.exists() and not args.force:
            raise InputError(f"{path} exists already; choose another --out, or add --force")
    out.mkdir(parents=True, exist_ok=True)
    for table, path in paths.items():
        rows = recorded.export(table, path, **{name: vars(args)[name] for name in TABLES[table]})
        print(f"{path}: {rows} rows")
    if not recorded.recorded:
        print("The run was not recorded, so it has no trajectories or figures of signals.")
    return 0


def _write_drawing(args: Namespace) -> int:
    from hier_analysis.bags.drawing import FOXGLOVE, RVIZ
    from hier_analysis.bags.drawn_copy import write_drawn_bag

    others = (
        args.v2x,
        args.events,
        args.table,
        args.out,
        args.vehicles,
        args.junctions,
        args.force,
    )
    if any(others) or (args.begin, args.end) != (-inf, inf):
        raise InputError(
            "--markers draws the whole run into a new folder, and takes no other option"
        )
    states = write_drawn_bag(args.run, args.markers)
    print(f"{args.markers}: {states} drawings, with the layouts {RVIZ} and {FOXGLOVE}")
    return 0


def _write_events(args: Namespace) -> int:
    from hier_analysis import open_run
    from hier_analysis.performance.event_log import USUAL_START
    from hier_analysis.tables import write_csv
    from hier_common.whole_files import written_whole

    if args.table or args.out or args.vehicles:
        raise InputError("--events writes no tables, so it takes no --table, --out or --vehicle")
    paths = args.events, args.events.parent / f"{args.events.stem}.detectors.csv"
    for path in paths:
        _check_free(path, "--events", "events.csv", args.force)
    recorded, start = open_run(args.run), (read_options(args).start or USUAL_START)
    if not recorded.roadmap.junctions:
        raise InputError(f"{args.run} has no signal that hier can read; `hier check` says why")
    events, detectors = recorded.event_log(args.junctions, start)
    seconds = (events.TimeStamp - start.replace(tzinfo=None)).dt.total_seconds()
    events = events[seconds.between(args.begin, args.end)]
    events["TimeStamp"] = events.TimeStamp.dt.strftime("%Y-%m-%d %H:%M:%S.%f").str[:-5]
    for path, table in zip(paths, (events, detectors), strict=True):
        with written_whole(path) as file:
            print(f"{path}: {write_csv([table], file.write)} rows")
    if crossings := sum(len(junction.crossings) for junction in recorded.roadmap.junctions):
        print(f"The {crossings} pedestrian signals are not in the log.")
    return 0


def _check_free(path: Path, option: str, example: str, force: bool) -> None:
    if path.exists() and not path.is_file():
        raise InputError(f"{option} {path} must name a regular file, such as {example}")
    if path.exists() and not force:
        raise InputError(f"{path} exists already; choose another name, or add --force")


def _write_capture(args: Namespace) -> int:
    from hier_analysis import open_run
    from v2x_gateway.capture import write_capture

    path, options = args.v2x, read_options(args)
    if args.table or args.out:
        raise InputError("--v2x writes no tables, so it takes neither --table nor --out")
    _check_free(path, "--v2x", "run.pcap", args.force)
    broadcast = write_capture(open_run(args.run), path, options, args.begin, args.end)
    print(f"{path}: {broadcast.totals}", *broadcast.notices, *broadcast.remark_lines, sep="\n")
    return 0

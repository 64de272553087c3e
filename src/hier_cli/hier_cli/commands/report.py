"""`hier report`"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from hier_common.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the arguments."""
    parser.add_argument("run", type=Path, metavar="RUN_OR_BAG", help="a run folder or a bag")
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        help="default: report.html in the run, or beside the bag",
    )


def run(args: Namespace) -> int:
    """Write the report, and say where."""
    from hier_analysis.report import write_report

    out = args.out
    if out and (out.is_dir() or not out.parent.is_dir()):
        raise InputError(f"--out {out}: name a file in a folder that exists")
    if out and out.exists() and out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--out {out}: that file exists, and is not a page")
    print(f"Report: {write_report(args.run, out)}")
    return 0

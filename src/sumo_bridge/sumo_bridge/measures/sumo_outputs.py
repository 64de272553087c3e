"""The outputs that the user's own SUMO files ask for."""

import gzip
import shutil
from xml.sax.saxutils import escape

from hier_common.run_folder import OUTPUT_PREFIX, RunFolder
from sumo_bridge.sumo_inputs import input_files, option_value

# SUMO writes each of these once, and hier needs them too.
SHARED = {"tripinfo-output": "tripinfo.xml", "statistic-output": "statistics.xml"}


def collect_outputs(folder: RunFolder) -> None:
    """Move them to outputs/ once SUMO has closed, where a later plain `sumo -c` leaves them be."""
    for option, ours in SHARED.items():
        name, source = option_value(folder, option), folder.sumo / ours
        if name.startswith(OUTPUT_PREFIX) and source.exists():
            opener = gzip.open if name.endswith(".gz") else open
            with source.open("rb") as original, opener(folder.sumo / name, "wb") as copy:
                shutil.copyfileobj(original, copy)
    for path in sorted(folder.sumo.glob(f"{OUTPUT_PREFIX}*")):
        folder.outputs.mkdir(exist_ok=True)
        path.rename(folder.outputs / path.name.removeprefix(OUTPUT_PREFIX))
    if folder.outputs.exists():
        _forget_place(folder)


def _forget_place(folder: RunFolder) -> None:
    """A few files had to be named by their whole path, which would not survive a move."""
    whole = escape(f"{folder.sumo.resolve()}/", {'"': "&quot;"}).encode()
    options = ("additional-files", "route-files", "load-state")
    named = [path for option in options for path in input_files(folder, option)]
    for path in (folder.sumo_config, *named):
        if whole in (content := path.read_bytes()):
            path.write_bytes(content.replace(whole, b""))

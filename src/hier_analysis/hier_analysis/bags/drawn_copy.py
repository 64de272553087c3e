"""The drawing of a run that was recorded without one."""

import shutil
from pathlib import Path

from hier_analysis.bags.drawing import Drawing
from hier_analysis.recorder import Recorder
from hier_analysis.run import Run
from hier_common import topics
from hier_common.errors import InputError
from hier_common.messages.traffic import TrafficState
from hier_common.run_folder import RunFolder
from hier_common.testbed import Lab


def write_drawn_bag(source: Path, out: Path) -> int:
    """A new bag of a run's traffic with its drawing, whole or not at all. Returns its states."""
    run, folder, states = Run(source), RunFolder(source), 0
    lab = Lab.of(folder) if folder.testbed.is_file() else None
    recorder = Recorder(folder, run.settings, run.roadmap, Drawing(run.roadmap, lab), out)
    try:
        for state in run.bag.messages(TrafficState, "*" + topics.TRAFFIC):
            recorder.write(topics.TRAFFIC, state, state.stamp)
            states += 1
        if not states:
            raise InputError(f"{source} has no message on {topics.TRAFFIC} to draw")
        recorder.close()
    except BaseException:
        shutil.rmtree(out, ignore_errors=True)
        raise
    return states

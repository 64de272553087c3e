"""The bag is standard and whole, and survives Ctrl-C, kill -9 and a full disk."""

import os
import signal
import subprocess
import sys
import tracemalloc
from collections import Counter

import pytest
from mcap.reader import make_reader
from rosbags.highlevel import AnyReader

from fixtures.recorded import recorded, stored  # noqa: F401
from hier_analysis import open_run
from hier_analysis.bag import stamp_of
from hier_analysis.recorder import FLUSH_SIMULATED, Recorder
from hier_common import topics
from hier_common.errors import InputError
from hier_common.messages.fleet import CavCommand
from hier_common.ros.codec import to_bytes
from hier_common.run_folder import RunFolder

# ruff: noqa: F811

RUN_UNTIL = """
import os, resource, signal, sys
from pathlib import Path
from hier_bringup.direct import run_direct
from hier_common.errors import RunError
from hier_common.run_folder import RunFolder
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it
folder, settings = RunFolder(Path(sys.argv[1])), load_settings("small", "fixed")
def on_step(plant):
    if plant.time == 62 and sys.argv[2] == "full":  # no file may grow beyond the bag's size
        size = (folder.bag / "bag.mcap").stat().st_size + 100
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    elif plant.time == 62:
        os.kill(os.getpid(), signal.Signals[sys.argv[2]])
try:
    run_direct(settings, prepare(settings, folder), folder, record=True, on_step=on_step)
except RunError as error:
    sys.exit(str(error))
"""


def command(stamp):
    return CavCommand(stamp, "a", True, 0.0)


@pytest.fixture
def recorder(recorded, tmp_path):
    run = open_run(recorded)
    return Recorder(RunFolder(tmp_path), run.settings, run.roadmap)


def test_other_readers_find_the_same_messages_and_definitions(recorded):
    ours = Counter((channel.topic, raw) for channel, raw in stored(recorded))
    with AnyReader([recorded / "bag"]) as reader:  # it checks the definitions against their hashes
        messages = list(reader.messages())
        assert reader.message_count == ours.total()
        assert Counter((c.topic, bytes(raw)) for c, _, raw in messages) == ours
        assert all(reader.deserialize(raw, c.msgtype) for c, _, raw in messages)
    with (recorded / "bag/bag.mcap").open("rb") as file:
        reader = make_reader(file, validate_crcs=True)
        assert {chunk.compression for chunk in reader.get_summary().chunk_indexes} == {"zstd"}
        indexed = list(reader.iter_messages())
    assert Counter((channel.topic, message.data) for _, channel, message in indexed) == ours
    assert all(m.log_time == round(stamp_of(m.data) * 1e9) for _, _, m in indexed)


def test_no_step_is_missing(recorded):
    run, messages = open_run(recorded), stored(recorded)
    assert (messages[0][0].topic, messages[-1][0].topic) == (topics.RUN_INFO, topics.RUN_SUMMARY)
    steps = round(run.summary["sim_time_s"] / 0.5)
    for topic, expected in {
        topics.CLOCK: [step / 2 for step in range(steps + 1)],
        topics.TRAFFIC: list(range((steps + 1) // 2)),
        topics.zone("junction_A"): list(range((steps + 1) // 2)),
        topics.plan("junction_B"): list(range((steps + 1) // 2)),
    }.items():
        assert [stamp_of(raw) for channel, raw in messages if channel.topic == topic] == expected


@pytest.mark.parametrize("ending", ["SIGKILL", "SIGINT", "full"])
def test_all_but_the_last_seconds_survive(tmp_path, ending):
    words = [sys.executable, "-c", RUN_UNTIL, str(tmp_path), ending]
    ended = subprocess.run(words, capture_output=True, text=True)
    assert ended.returncode
    assert ("cannot write the bag" in ended.stderr) == (ending == "full"), ended.stderr
    assert (tmp_path / "bag/metadata.yaml").exists() == (ending == "SIGINT")
    run = open_run(tmp_path / "bag")
    assert (run.summary or {}).get("status") == ("interrupted" if ending == "SIGINT" else None)
    assert 62 - FLUSH_SIMULATED - 1 <= run.trajectories().time_s.max() <= 62
    assert set(run.trips().vehicle) == set(run.trajectories().vehicle)


def test_a_stalled_run_is_flushed_by_the_wall_clock(recorder, tmp_path, monkeypatch):
    recorder.write(topics.CAV_COMMAND, command(0.0), 0.0)
    monkeypatch.setattr("hier_analysis.recorder.monotonic", lambda: 1e12)
    recorder.write(topics.CAV_COMMAND, command(0.0), 0.0)
    assert len(list(open_run(tmp_path).bag.messages(CavCommand))) == 2
    recorder.close()


def test_ctrl_c_in_the_middle_of_a_chunk_tears_nothing(recorder, tmp_path):
    recorder.write(topics.CAV_COMMAND, command(0.0), 0.0)
    storage = recorder._writer.storage
    keep = storage.chunks.append  # called once the chunk is on disk, but still pending
    storage.chunks.append = lambda record: (os.kill(os.getpid(), signal.SIGINT), keep(record))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            recorder.write(topics.CAV_COMMAND, command(9.0), 9.0)
    finally:
        signal.signal(signal.SIGINT, before)
    storage.chunks.append = keep
    recorder.close()
    assert list(open_run(tmp_path).bag.messages(CavCommand)) == [command(0.0)]


def test_a_bag_starts_when_its_run_does(recorder, tmp_path):
    recorder.write(topics.CAV_COMMAND, command(25200.0), 25200.0)
    recorder.close()
    with AnyReader([tmp_path / "bag"]) as reader:
        assert reader.start_time == 25200 * 10**9


def test_memory_stays_level(recorder):
    raw, used = to_bytes(command(0.0)), []
    tracemalloc.start()
    for hour in range(3):
        for second in range(hour * 3600, (hour + 1) * 3600, 5):
            recorder.write(topics.CAV_COMMAND, command(second), second, raw)
        used.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    recorder.close()
    assert used[2] - used[0] < 50_000


def test_a_bag_is_never_overwritten(recorded):
    run = open_run(recorded)
    with pytest.raises(InputError, match="exists already"):
        Recorder(RunFolder(recorded), run.settings, run.roadmap)

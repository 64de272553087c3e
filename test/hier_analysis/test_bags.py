"""Bags of other recorders and other versions are read; foreign and damaged ones are explained."""

import json
import random
import shutil
import sqlite3
from contextlib import closing, suppress
from dataclasses import replace

import pytest
import yaml
from mcap.writer import CompressionType, Writer

from fixtures.recorded import recorded, stored, without_field, write_bag  # noqa: F401
from hier_analysis import open_run
from hier_analysis.bag import in_order
from hier_analysis.bags.channel import Channel
from hier_common import topics
from hier_common.errors import InputError
from hier_common.messages.fleet import CavCommand
from hier_common.messages.run import RunInfo
from hier_common.messages.signals import SignalPlan, ZoneObservation
from hier_common.ros import codec

# ruff: noqa: F811


@pytest.fixture(scope="module")
def messages(recorded):
    return stored(recorded)


def content(messages):
    return [(channel.topic, raw) for channel, raw in messages]


def test_decoding_agrees_with_ros(recorded):
    records = list(open_run(recorded).bag.records(*codec.twins().values()))
    assert len({record.kind for record in records}) >= 10
    for record in records:
        assert record.decode() == codec.from_bytes(record.kind, record.raw)


def test_messages_can_be_chosen_by_topic_and_time(recorded):
    plans = open_run(recorded).bag.messages(SignalPlan, "*/junction_B/*", begin=3, end=5)
    assert [(plan.junction, plan.stamp) for plan in plans] == [(1, 3), (1, 4), (1, 5)]


@pytest.mark.parametrize("storage", ["MCAP", "SQLITE3"])
@pytest.mark.parametrize("compression", ["NONE", "FILE", "MESSAGE"])
def test_every_storage_and_compression(messages, tmp_path, storage, compression):
    bag = write_bag(tmp_path / "bag", messages[:300], storage, compression)
    bag = bag.rename(tmp_path / "Köln #1?")
    assert content(stored(bag)) == content(messages[:300])


@pytest.mark.parametrize("chunks", ["LZ4", "NONE", None])
def test_the_mcap_librarys_files(messages, tmp_path, chunks):
    with (tmp_path / "one.mcap").open("wb") as file:
        writer = Writer(
            file, 9000, compression=CompressionType[chunks or "NONE"], use_chunking=bool(chunks)
        )
        writer.start("ros2")
        keys = {}
        for channel, raw in messages[:300]:
            if channel not in keys:
                schema = writer.register_schema(channel.type, "ros2msg", channel[2].encode())
                keys[channel] = writer.register_channel(channel.topic, "cdr", schema)
            writer.add_message(keys[channel], 5, raw, 5)
        writer.finish()
    assert stored(tmp_path / "one.mcap") == messages[:300]


def test_sqlite_without_definitions(recorded, messages, tmp_path):
    bag = write_bag(tmp_path / "old", messages, "SQLITE3")
    with closing(sqlite3.connect(bag / "old.db3")) as base:
        base.execute("DROP TABLE message_definitions")
    assert open_run(bag).trajectories().equals(open_run(recorded).trajectories())


def test_split_bags_with_and_without_metadata(messages, tmp_path):
    bag, names = tmp_path / "split", [f"split_{part}.mcap" for part in range(12)]
    bag.mkdir()
    for part, name in enumerate(names):
        piece = write_bag(tmp_path / str(part), messages[part * 10 : part * 10 + 10])
        (piece / f"{part}.mcap").rename(bag / name)
    assert content(stored(bag)) == content(messages[:120])
    listing = {"rosbag2_bagfile_information": {"relative_file_paths": names}}
    (bag / "metadata.yaml").write_text(yaml.safe_dump(listing))
    assert content(stored(bag)) == content(messages[:120])
    (bag / names[4]).unlink()
    with pytest.raises(InputError, match=r"lacks split_4\.mcap"):
        open_run(bag)


@pytest.mark.parametrize(
    ("kind", "field", "blank"), [(CavCommand, "junction", -1), (ZoneObservation, "speed", [])]
)
def test_a_field_that_is_newer_than_the_bag(recorded, messages, tmp_path, kind, field, blank):
    old = write_bag(tmp_path / "old", without_field(messages, kind.__name__, field))
    now = list(open_run(recorded).bag.messages(kind))
    assert list(open_run(old).bag.messages(kind)) == [replace(m, **{field: blank}) for m in now]


def with_info(messages, **changes):
    info = replace(codec.from_bytes(RunInfo, messages[0][1]), **changes)
    return [(messages[0][0], codec.to_bytes(info)), *messages[1:50]]


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"format": 2}, "format 2.*upgrade"),
        ({"settings": '{"format": 7}'}, "settings of format 7.*upgrade"),
        ({"settings": "[]"}, "cannot read the settings"),
        ({"roadmap": '{"format": 1}'}, "road map.*nodes"),
    ],
)
def test_a_newer_or_broken_description_is_refused(messages, tmp_path, changes, complaint):
    with pytest.raises(InputError, match=complaint):
        open_run(write_bag(tmp_path / "bag", with_info(messages, **changes)))


def test_a_setting_that_this_version_lacks_is_ignored(messages, tmp_path):
    settings = json.dumps({"signals": {"min_green": 7, "other": 1}})
    run = open_run(write_bag(tmp_path / "bag", with_info(messages, settings=settings)))
    assert run.settings.signals.min_green == 7


def test_what_is_missing_is_named(messages, tmp_path):
    chatter = Channel("/chatter", "std_msgs/msg/String", ""), b"\0\1\0\0\1\0\0\0\0"
    (tmp_path / "empty").mkdir()
    for name in ("notes.txt", "text.mcap", "text.db3", "text.mcap.zstd"):
        (tmp_path / name).write_text("This is no bag, but it is long enough to be one." * 9)
    for path, complaint in {
        write_bag(tmp_path / "foreign", [chatter]): "no message on /hier/run/info.*/chatter",
        tmp_path / "absent": "does not exist",
        tmp_path / "empty": "neither a run nor a bag",
        tmp_path / "notes.txt": "not a rosbag2 file",
        tmp_path / "text.mcap": "does not begin as MCAP",
        tmp_path / "text.db3": "not a database",
        tmp_path / "text.mcap.zstd": "damaged",
    }.items():
        with pytest.raises(InputError, match=complaint):
            open_run(path)
    bare = write_bag(tmp_path / "bare", [m for m in messages if m[0].topic != topics.TRAFFIC])
    with pytest.raises(InputError, match="no message on /hier/traffic"):
        open_run(bare).trajectories()


def test_a_cut_anywhere_leaves_what_came_before(recorded, messages, tmp_path, caplog):
    data, counts = (recorded / "bag/bag.mcap").read_bytes(), []
    for size in range(len(data) // 5, len(data) * 4 // 5, len(data) // 23):
        for padding in (b"", bytes(5000)):  # a power cut can leave zeros
            (tmp_path / "cut.mcap").write_bytes(data[:size] + padding)
            kept = stored(tmp_path / "cut.mcap")
            assert kept == messages[: len(kept)]
            counts.append(len(kept))
    assert 0 < counts[0] < counts[-1] < len(messages)
    assert "cut short" in caplog.text


def test_damage_is_never_passed_on_as_data(recorded, messages, tmp_path):
    data, rng, refused = (recorded / "bag/bag.mcap").read_bytes(), random.Random(1), []
    for _ in range(60):
        at = rng.randrange(len(data) - 8)
        (tmp_path / "hit.mcap").write_bytes(data[:at] + rng.randbytes(4) + data[at + 4 :])
        try:
            assert stored(tmp_path / "hit.mcap") == messages  # an index was hit
        except InputError as error:
            refused.append(str(error))
    assert any("is damaged: the chunk from" in message for message in refused)


@pytest.mark.parametrize("storage", ["MCAP", "SQLITE3"])
def test_damage_without_checksums_gives_no_traceback(messages, tmp_path, storage):
    wanted = [m for m in messages[:600] if m[0].topic in (topics.RUN_INFO, topics.TRAFFIC)]
    bag, rng = write_bag(tmp_path / "bag", wanted, storage), random.Random(2)
    file = next(bag.glob("bag.*"))
    data, read = file.read_bytes(), 0
    for _ in range(40):
        hit = bytearray(data)
        hit[rng.randrange(len(data) // 2, len(data))] = rng.randrange(256)
        file.write_bytes(hit)
        with suppress(InputError):
            run = open_run(bag)
            read += len(run.trips()) + len(run.trajectories()) + len(run.signal_timings()) > 0
    assert read


def test_order_is_restored_within_the_window(recorded):
    records = list(open_run(recorded).bag.records(CavCommand))
    rng = random.Random(3)
    jumbled = sorted(records, key=lambda record: record.stamp + rng.uniform(0, 3))
    assert [r.stamp for r in in_order(jumbled, 100_000)] == [r.stamp for r in records]


def test_a_run_folder_without_a_bag(recorded, tmp_path):
    shutil.copytree(recorded, tmp_path / "run", ignore=shutil.ignore_patterns("bag"))
    run, bag = open_run(tmp_path / "run"), open_run(recorded / "bag")
    assert (run.summary, run.roadmap, run.settings.sim) == (
        bag.summary,
        bag.roadmap,
        bag.settings.sim,
    )
    assert run.trips().equals(bag.trips())
    with pytest.raises(InputError, match="not recorded"):
        run.trajectories()


def test_half_a_summary_file_gives_way_to_the_bag(recorded, tmp_path):
    shutil.copytree(recorded, tmp_path / "run")
    (tmp_path / "run/summary.json").write_text('{"format": 1, "na')
    assert open_run(tmp_path / "run").summary == open_run(recorded).summary is not None

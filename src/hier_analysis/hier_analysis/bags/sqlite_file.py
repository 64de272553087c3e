"""Reads a rosbag2 SQLite file, of any version of its schema."""

import sqlite3
from contextlib import closing
from pathlib import Path

from hier_analysis.bags.channel import Channel, Damaged, Stored, Wanted


def read_sqlite(path: Path, wanted: Wanted) -> Stored:
    """The wanted channels' messages, in the order in which they were written."""
    # A recorder that was killed may have left its last messages in a write-ahead log.
    access = "mode=ro" if Path(f"{path}-wal").exists() else "immutable=1"
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?{access}", uri=True)) as base:
            definitions = {}
            if base.execute("PRAGMA table_info(message_definitions)").fetchall():
                query = "SELECT topic_type, encoded_message_definition FROM message_definitions"
                definitions = dict(base.execute(query))
            channels = {}
            query = "SELECT id, name, type FROM topics WHERE serialization_format = 'cdr'"
            for key, topic, name in base.execute(query).fetchall():
                channel = Channel(str(topic), str(name), str(definitions.get(name) or ""))
                if wanted(channel):
                    channels[key] = channel
            keys = ",".join("?" * len(channels))
            query = f"SELECT topic_id, data FROM messages WHERE topic_id IN ({keys}) ORDER BY id"
            for key, data in base.execute(query, list(channels)):
                yield channels[key], data
    except sqlite3.Error as error:
        raise Damaged(f"SQLite says: {error}") from None

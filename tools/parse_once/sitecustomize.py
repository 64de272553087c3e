"""On the path of the message build: its five generators share one parse of each definition.

Each is a process of its own, and parsing is most of what it does.
"""

import os
import pickle
import sys
from hashlib import sha256
from pathlib import Path

if Path(sys.orig_argv[1] if sys.orig_argv[1:] else "").name.startswith("rosidl_"):
    from rosidl_parser import parser

    parse = parser.parse_idl_string

    def parse_once(text: str, png_file: None = None) -> object:
        """What `parse` gives, from the build folder if another generator has been there."""
        kept = Path(os.environ["PARSED_DEFINITIONS"], sha256(text.encode()).hexdigest())
        if not kept.exists():
            draft = kept.with_suffix(f".{os.getpid()}")
            draft.write_bytes(pickle.dumps(parse(text)))
            draft.replace(kept)
        return pickle.loads(kept.read_bytes())

    parser.parse_idl_string = parse_once

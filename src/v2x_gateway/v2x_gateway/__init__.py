"""Standard V2X messages of a run, in a capture file or live by UDP."""

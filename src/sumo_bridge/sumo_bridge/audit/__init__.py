"""The audit of the signals. It shares no code, and no derived time, with those who switch them."""

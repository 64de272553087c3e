"""When things happen: the clock, and the end of what each signal shows."""

"""The rules of the signals, which hold whichever controller chooses the phases."""

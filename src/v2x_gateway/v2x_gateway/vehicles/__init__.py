"""The CAVs: where each is between two reports, and when it sends."""

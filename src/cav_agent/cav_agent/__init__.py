"""One node per CAV: crossing time, trajectory and safe tracking."""

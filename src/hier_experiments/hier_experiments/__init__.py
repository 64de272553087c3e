"""Comparisons, sweeps, benchmarks and replay."""

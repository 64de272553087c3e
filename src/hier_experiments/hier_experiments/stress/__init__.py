"""`hier stress`: random ordinary junctions, run beside plain SUMO and judged."""

"""Crossing by grant: which CAVs may pass a red light, and when."""

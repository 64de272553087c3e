"""Bags, data frames, reports and markers."""

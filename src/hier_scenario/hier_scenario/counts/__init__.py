"""Turning and road counts, and traffic that matches them."""

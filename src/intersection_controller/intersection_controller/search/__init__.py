"""The look-ahead controller's search for the cheapest schedule."""

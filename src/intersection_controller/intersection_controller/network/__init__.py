"""A junction among others: what neighbours tell it, and the room on the roads to them."""

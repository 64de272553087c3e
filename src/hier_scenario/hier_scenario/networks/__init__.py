"""The networks that hier builds itself: road tables and grids."""

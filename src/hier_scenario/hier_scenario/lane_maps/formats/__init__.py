"""A reader for each format, over that format's own library."""

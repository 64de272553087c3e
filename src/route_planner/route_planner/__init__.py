"""Routes CAVs for the good of the whole network."""

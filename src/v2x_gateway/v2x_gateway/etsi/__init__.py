"""The messages of ETSI ITS, as values for pycrate and as bytes."""

"""The model of real roadside sensors: what they report of the truth."""

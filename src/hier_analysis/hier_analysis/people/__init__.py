"""Who gains and who loses, and what people can reach."""

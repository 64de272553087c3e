"""The `hier` command: arguments in, text out."""

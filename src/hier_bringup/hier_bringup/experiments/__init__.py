"""Many runs at once: what `hier compare`, `hier sweep` and `hier bench` are made of."""

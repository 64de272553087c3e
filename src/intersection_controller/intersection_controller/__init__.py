"""One node per signalised junction."""

"""What stands at a signalised junction: detectors, cabinet, conflict monitor and signal heads."""

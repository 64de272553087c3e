"""How each road, and each approach and movement of a signal, performed: measured from a bag."""

"""The hier command, the process topology, launch files and sweeps."""

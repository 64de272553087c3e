"""What a CAV carries: its sensors, its drive by wire, and its radio link to the roadside."""

"""Reading users' files as they come: encodings, numbers, XML and YAML."""

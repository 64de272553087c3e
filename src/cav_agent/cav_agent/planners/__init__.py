"""The trajectory planners that come with hier."""

"""The signal controllers that come with hier."""

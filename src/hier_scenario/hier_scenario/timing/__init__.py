"""Fixed plans: those that a scenario gives, its own programs untouched, and retimed ones."""

"""What lets a run be repeated elsewhere: copies of its files, or stand-ins for lost ones."""

"""The live page: a run as it goes, served to this computer by a process of its own."""

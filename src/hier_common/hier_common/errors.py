"""The two ways in which a command fails without a traceback."""


class InputError(Exception):
    """The user's input is wrong; the message names the cause. Commands exit with 2."""


class RunError(Exception):
    """A run could not go on, through no fault of its input. Commands exit with 1."""

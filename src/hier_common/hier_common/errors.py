"""The two ways in which a command fails without a traceback."""


class InputError(Exception):
    """The user's input is wrong; the message names the cause. Commands exit with 2."""


class RunError(Exception):
    """A run could not go on, through no fault of its input. Commands exit with 1."""


def was_interrupted(error: BaseException | None) -> bool:
    """Whether a stop signal is behind an error: compiled code turns it into a SystemError."""
    while error and not isinstance(error, KeyboardInterrupt | InputError | RunError):
        error = error.__cause__ or error.__context__
    return isinstance(error, KeyboardInterrupt)

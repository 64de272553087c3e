"""Notices a plant that has frozen, which none of its own checks can."""

import logging

from hier_common.ros.pulse import PulseListener

# s without a pulse before the user is told. A step in lockstep may rightly take a while.
NOTICE_REALTIME, NOTICE_LOCKSTEP = 2.0, 10.0

log = logging.getLogger(__name__)


class FreezeWatch:
    """Start the plant with `environment`, and call `check` every so often."""

    def __init__(self, timeout: float, realtime: bool, told: logging.Logger = log) -> None:
        self._pulse = PulseListener()
        self.environment, self.close = self._pulse.environment, self._pulse.close
        self._timeout, self._log = timeout, told
        self._notice = NOTICE_REALTIME if realtime else NOTICE_LOCKSTEP
        self._told = False

    def check(self) -> str | None:
        """Why the run must end, once it must."""
        silence = self._pulse.silence()
        if silence > self._timeout:
            return f"the plant was frozen for {self._timeout:g} s (ros.timeout)"
        if self._told != (frozen := silence > self._notice):
            self._told = frozen
            ends = f"the plant is frozen; the run ends after {self._timeout:g} s (ros.timeout)"
            self._log.warning(ends if frozen else "the plant is back")
        return None

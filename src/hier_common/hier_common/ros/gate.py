"""Where messages enter a process: those that are malformed are refused, counted and named."""

import logging
from collections import Counter

from hier_common.messages.checks import Checks, Malformed
from hier_common.ros.codec import Twin, from_bytes
from hier_common.ros.namespace import in_namespace

OURS = "/hier/"  # a robot's topics have their full names already
MOST_TOLD = 20  # kinds of fault that are logged; a flood is only counted

log = logging.getLogger(__name__)


class Gate:
    """One for each process."""

    def __init__(self) -> None:
        self.checks: Checks | None = None  # set once the road map is known
        self.refused: Counter[str] = Counter()  # by topic
        self.total = 0
        self.last = ""  # the latest refusal, in words
        self._told: set[tuple[str, str]] = set()

    def read(self, kind: type[Twin], topic: str, raw: bytes) -> Twin | None:
        """The twin of any message that can be decoded."""
        try:
            return from_bytes(kind, raw)
        except ValueError as error:
            self.refuse(topic, str(error))
            return None

    def passes(self, topic: str, twin: object, junction: int | None = None) -> bool:
        """Whether a twin is well formed. `junction` is the one that the topic belongs to."""
        try:
            if self.checks:
                self.checks.check(twin)
            if junction is not None and (named := getattr(twin, "junction", None)) != junction:
                raise Malformed(f"junction is {named}, on the topic of junction {junction}")
        except Malformed as error:
            self.refuse(topic, str(error))
            return False
        return True

    def refuse(self, topic: str, why: str, trace: bool = False) -> None:
        """Count a message, and log it if it is the first of its kind."""
        self.refused[topic] += 1
        self.total += 1
        self.last = (
            f"a message on {in_namespace(topic) if topic.startswith(OURS) else topic}: {why}"
        )
        kind = topic, why.partition(" ")[0]
        if kind not in self._told and len(self._told) < MOST_TOLD:
            self._told.add(kind)
            log.warning("refused %s", self.last, exc_info=trace)

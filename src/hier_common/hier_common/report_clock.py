"""When junctions report to their neighbours."""

from hier_common.settings import Settings

REPORT_EVERY = 2.0  # s


class ReportClock:
    """`period` is a whole number of decisions, s."""

    def __init__(self, settings: Settings) -> None:
        decision = settings.decision_period
        self.period = decision * max(1, round(REPORT_EVERY / decision))
        self._period_ms, self._decision_ms = round(self.period * 1000), round(decision * 1000)

    def is_due(self, decision: float) -> bool:
        """Whether they report at the decision that has this time."""
        return round(decision * 1000) % self._period_ms < self._decision_ms

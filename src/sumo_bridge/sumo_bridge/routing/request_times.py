"""When each vehicle asks next. The planner says when; one that hears nothing tries again later."""

from heapq import heappop, heappush


class RequestTimes:
    """A later `set` for a vehicle replaces the earlier one."""

    def __init__(self) -> None:
        self._times: dict[str, float] = {}
        self._heap: list[tuple[float, str]] = []

    def set(self, vehicle: str, time: float) -> None:
        """Have the vehicle ask at the first survey from then on."""
        self._times[vehicle] = time
        heappush(self._heap, (time, vehicle))

    def forget(self, vehicle: str) -> None:
        """It asks no more."""
        self._times.pop(vehicle, None)

    def due(self, now: float) -> list[str]:
        """Take out those whose time has come."""
        found = []
        while self._heap and self._heap[0][0] <= now:
            time, vehicle = heappop(self._heap)
            if self._times.get(vehicle) == time:
                del self._times[vehicle]
                found.append(vehicle)
        return found

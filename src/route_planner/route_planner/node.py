"""The route planner's process: the PlanRoutes service."""

import sys
from functools import partial

from hier_msgs.msg import RouteAdvice
from hier_msgs.srv import PlanRoutes

from hier_common import topics
from hier_common.layout import PLANNER
from hier_common.roadmap import RoadMap
from hier_common.ros.codec import from_ros, to_ros
from hier_common.ros.host import Host, serve
from hier_common.ros.namespace import in_namespace
from hier_common.settings import Settings
from route_planner.agent import RouteAgent


class RouteService:
    """Answers each request with advice. Without requests it does nothing."""

    def __init__(self, host: Host, settings: Settings, roadmap: RoadMap) -> None:
        self._host = host
        self._new_agent = partial(RouteAgent, roadmap, settings)
        self._agent = self._new_agent()
        self._last = PlanRoutes.Response()
        self._answered: float | None = None
        host.node.create_service(PlanRoutes, in_namespace(topics.PLAN_ROUTES), self._plan)

    def _plan(self, call: PlanRoutes.Request, _: PlanRoutes.Response) -> PlanRoutes.Response:
        """A request that comes again gets the same answer, so the plant may safely repeat one."""
        request = from_ros(call.request)
        no_advice = PlanRoutes.Response(advice=RouteAdvice(stamp=call.request.stamp))
        if not self._host.gate.passes(topics.PLAN_ROUTES, request):
            return no_advice
        if request.stamp != self._answered:
            try:
                self._last = PlanRoutes.Response(advice=to_ros(self._agent.step(request)))
            except Exception as error:
                self._host.survive(topics.PLAN_ROUTES, error)
                self._agent, self._last = self._new_agent(), no_advice
            self._answered = self._host.time = request.stamp
        return self._last


def main() -> int:
    """Usage: node [--ros-args ...]"""
    return serve(PLANNER, RouteService)


if __name__ == "__main__":
    sys.exit(main())

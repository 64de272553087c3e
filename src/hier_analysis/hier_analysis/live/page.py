"""The live page itself: the report's map, with a script that feeds it from the running plant."""

from markupsafe import Markup

from hier_analysis.page import TEMPLATES, data, scripts
from hier_analysis.report.map_data import drawing
from hier_common.roadmap import RoadMap
from hier_common.settings import Settings

SHARED = ("data", "map_view", "map_drawing", "faults", "map_input")


def live_page(settings: Settings, roadmap: RoadMap) -> str:
    """All of it, with nothing more to load."""
    return TEMPLATES.get_template("live/page.html.j2").render(
        settings=settings,
        data=data("network", drawing(roadmap)) + data("traffic", {}),
        script=Markup(scripts([*(f"report/{name}" for name in SHARED), "live/live"])),
    )

"""The step that a user's own IDM drivers need.

Under the ballistic update they overshoot stop lines at longer steps, and collide where plain SUMO
has no collision.
"""

import logging
import re
from contextlib import suppress
from pathlib import Path

from hier_common.errors import InputError
from hier_common.settings import Settings
from hier_scenario.demand.demand_file import is_route_file
from hier_scenario.portable.copies import with_references
from hier_scenario.text.files import read_bytes
from hier_scenario.text.xml_input import MAX_XML_BYTES
from hier_scenario.unused_settings import SUMO_CONFIGS, has_ending

IDM_STEP = 0.25  # s

_COMMENT = re.compile(rb"<!--.*?-->", re.DOTALL)
_IDM = re.compile(
    rb"""(carFollowModel|<carfollow\.model\s+v(alue)?)\s*=\s*["']IDMM?["']|<carFollowing-IDMM?\b"""
)

log = logging.getLogger(__name__)


def with_fitting_step(settings: Settings) -> Settings:
    """For a scenario that leaves `sim.step` open."""
    if settings.sim.step <= IDM_STEP or not _has_idm_drivers(settings):
        return settings
    return settings.model_copy(update={"sim": settings.sim.model_copy(update={"step": IDM_STEP})})


def tell_of_step(settings: Settings) -> None:
    """Say why the step is not the usual one, or that it should not be."""
    step = settings.sim.step
    if step < IDM_STEP or not _has_idm_drivers(settings):
        return
    cause = f"this scenario's IDM drivers overshoot stop lines at steps above {IDM_STEP} s"
    if step == IDM_STEP:
        log.warning("The step is %g s, since %s; sim.step changes it", step, cause)
    else:
        log.warning("sim.step is %g s, but %s, and may collide", step, cause)


def _has_idm_drivers(settings: Settings) -> bool:
    network, demand = settings.network.file, settings.demand.file
    files = [Path(network)] if has_ending(network, *SUMO_CONFIGS) else []
    files += [Path(demand)] if is_route_file(demand) and not settings.demand.drawn else []
    with suppress(InputError):  # preparing the run says what is wrong
        for path, _ in with_references(files):
            text = read_bytes(path, MAX_XML_BYTES).replace(b"\0", b"")  # in UTF-16 too
            if b"IDM" in text and _IDM.search(_COMMENT.sub(b"", text)):
                return True
    return False

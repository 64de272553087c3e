"""Settings of where a run takes place: its processes, and its robots."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from hier_common.settings.section import Section
from hier_common.topics import full_namespace

MOST_HOSTS = 32


class Testbed(Section):
    """Robots in the loop."""

    file: str = Field("", description="The testbed's YAML file; empty for no robots")
    hold: bool = Field(False, description="Begin with the emergency stop latched")


class Ros(Section):
    """Processes and discovery."""

    fleet_hosts: int = Field(
        0,
        ge=0,
        le=MOST_HOSTS,
        description="Processes that hold the CAV nodes; 0 chooses from the traffic",
    )
    junction_hosts: int = Field(
        1, ge=1, le=MOST_HOSTS, description="Processes that hold the junction nodes"
    )
    alone: list[str] = Field(
        [], description="Nodes with a process of their own, each as junction:ID or cav:ID"
    )
    remote: list[str] = Field([], description="Processes that `hier join` starts, by name")
    discovery: Literal["localhost", "network"] = Field(
        "localhost", description="network lets other computers see and command the run"
    )
    peers: list[str] = Field(
        [], description="With network discovery: computers that multicast does not reach"
    )
    domain: int = Field(
        -1, ge=-1, le=232, description="ROS domain ID; -1 takes ROS_DOMAIN_ID or a free one"
    )
    startup: float = Field(
        120.0, ge=1, le=86400, description="How long the plant waits for processes to start, s"
    )
    timeout: float = Field(
        30.0, ge=2, le=86400, description="Silence after which a process counts as lost, s"
    )
    namespace: Annotated[str, AfterValidator(full_namespace)] = Field(
        "", description="Goes in front of every node, topic and service, such as /lab"
    )
    discovery_server: str = Field(
        "",
        description="With network discovery: HOST:PORT of a Fast DDS Discovery Server; "
        "empty takes ROS_DISCOVERY_SERVER",
    )

"""Where things are in a run folder."""

from dataclasses import dataclass
from pathlib import Path

RUN_FORMAT = 1
OUTPUT_PREFIX = "output."  # marks the user's own outputs in sumo/, while SUMO writes them
# In sumo/: what the results need beside the trips.
CORRIDOR_OUTPUT = "hier_corridors.xml"
COUNT_TARGETS = "hier_counts.json"
ROUTE_OUTPUT = "hier_routes.xml"
TIME_OF_DAY = "time_of_day.add.xml"  # in sumo/, for plain SUMO: in a run the cabinets switch


@dataclass(frozen=True)
class RunFolder:
    """The paths of one run's files."""

    root: Path

    @property
    def scenario(self) -> Path:
        """Every setting as resolved."""
        return self.root / "scenario.yaml"

    @property
    def roadmap(self) -> Path:
        """The road map, as JSON."""
        return self.root / "roadmap.json"

    @property
    def testbed(self) -> Path:
        """The robots and their routes as resolved, as JSON; only where there are robots."""
        return self.root / "testbed.json"

    @property
    def summary(self) -> Path:
        """The run's figures, as JSON."""
        return self.root / "summary.json"

    @property
    def trips(self) -> Path:
        """One row per vehicle, as CSV."""
        return self.root / "trips.csv"

    @property
    def pedestrians(self) -> Path:
        """One row per pedestrian, as CSV; only where somebody walked."""
        return self.root / "pedestrians.csv"

    @property
    def edges(self) -> Path:
        """One row per edge and minute, as CSV."""
        return self.root / "edges.csv"

    @property
    def stops(self) -> Path:
        """One row per call of a bus at a stop, as CSV; only where there was one."""
        return self.root / "stops.csv"

    @property
    def accessibility(self) -> Path:
        """One row per origin and mode, as CSV; only with `people.reach`."""
        return self.root / "accessibility.csv"

    @property
    def sumo(self) -> Path:
        """SUMO's own inputs and outputs."""
        return self.root / "sumo"

    @property
    def sumo_config(self) -> Path:
        """The same vehicles for plain SUMO, with fixed-time signals and shortest paths."""
        return self.sumo / "scenario.sumocfg"

    @property
    def inputs(self) -> Path:
        """Copies of the user's files, which `scenario` names."""
        return self.root / "inputs"

    @property
    def plugins(self) -> Path:
        """Copies of the user's controllers that lay beside the scenario file."""
        return self.inputs / "plugins"

    @property
    def outputs(self) -> Path:
        """What the user's own SUMO files asked SUMO to write."""
        return self.root / "outputs"

    @property
    def bag(self) -> Path:
        """The rosbag2 folder."""
        return self.root / "bag"

    @property
    def report(self) -> Path:
        """The HTML report."""
        return self.root / "report.html"

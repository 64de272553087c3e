"""What a run says is well formed, and what passes for well formed breaks no controller."""

import json
import re
from dataclasses import is_dataclass, replace
from math import inf, nan
from pathlib import Path
from random import Random
from typing import get_args, get_origin, get_type_hints

import pytest

from cav_agent.agent import CavAgent
from fixtures.prepared import prepared
from fixtures.recorded import stored
from fixtures.spoiling import messages_of, spoiled
from hier_analysis import open_run
from hier_bringup.direct import Controllers
from hier_common.messages import limits
from hier_common.messages.checks import Checks, Malformed, by_field
from hier_common.messages.fleet import CavCommand, FleetObservation
from hier_common.messages.routing import RouteRequest
from hier_common.messages.signals import Outflow, SignalPlan, ZoneObservation
from hier_common.ros import codec
from hier_common.ros.gate import Gate
from hier_scenario.load import load_settings
from intersection_controller.agent import JunctionAgent
from route_planner.agent import RouteAgent
from sumo_bridge.plant import Plant

SCENARIOS = {
    "small": ["demand.rate=600", "demand.cav_share=0.7"],
    str(Path(__file__).parents[1] / "cases/junctions/all-modes/s.sumocfg"): [],
}
TRIALS = 200  # for each kind of message


class Sample:
    def __init__(self, out, scenario):
        self.settings = load_settings(scenario, None, SCENARIOS[scenario])
        folder, self.roadmap = prepared(out, scenario, *SCENARIOS[scenario])
        self.said = messages_of(self.settings, self.roadmap, folder, 60)
        self.check = Checks(self.roadmap).check

    def passing(self, kind):
        """Spoilt messages that the checks let through, each after the sound one before it."""
        random, said, passed = Random(1), self.said[kind], 0
        for _ in range(TRIALS):
            at = random.randrange(len(said))
            message = codec.from_bytes(kind, codec.to_bytes(spoiled(said[at], random)))
            try:
                self.check(message)
            except Malformed:
                continue
            passed += 1
            yield at, message
        assert TRIALS / 50 < passed < TRIALS


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    return [Sample(tmp_path_factory.mktemp("said"), scenario) for scenario in SCENARIOS]


@pytest.mark.parametrize("name", sorted(codec.twins()))
def test_the_tables_cover_every_field(name):
    kind = codec.twins()[name]
    hints = get_type_hints(kind)
    arrays = {field for field, hint in hints.items() if get_origin(hint) is list}
    items = {field: get_args(hint)[0] if field in arrays else hint for field, hint in hints.items()}
    numbers = {field for field, item in items.items() if item in (int, float)} - {"stamp"}
    bounded = by_field(limits.LIMITS.get(kind, {})) | by_field(limits.INDICES.get(kind, {}))
    assert set(bounded) == numbers
    grouped = {*" ".join(limits.COLUMNS.get(kind, ())).split()}
    grouped |= {*by_field(limits.OPTIONAL_COLUMNS.get(kind, {}))}
    assert grouped == {field for field in arrays if not is_dataclass(items[field])}


def test_all_that_a_run_says_is_well_formed(samples):
    assert len(samples[0].said) == 9
    for sample in samples:
        for messages in sample.said.values():
            for message in messages:
                sample.check(message)


@pytest.mark.parametrize(
    ("kind", "change", "words"),
    [
        (SignalPlan, {"end_latest": []}, "end_latest has 0 entries, and phase has"),
        (SignalPlan, {"junction": 2}, "junction has the index 2, and there are 2"),
        (SignalPlan, {"states": ["Gr"], "state_start": [0.0]}, "states has 'Gr', not"),
        (SignalPlan, {"automated": [99]}, "automated has the index 99"),
        (Outflow, {"exit": [-1], "arrival": [1.0]}, "exit has the index -1"),
        (Outflow, {"exit": [0], "arrival": [inf]}, "arrival has inf, outside"),
        (CavCommand, {"acceleration": nan}, "acceleration has nan"),
        (CavCommand, {"junction": -1, "movement": 0}, "movement has the index 0, and there are 0"),
        (ZoneObservation, {"length": [5.0] * 999}, "length has 999 entries"),
        (FleetObservation, {"plans": [SignalPlan(nan, 0)]}, "plans.stamp has nan"),
        (RouteRequest, {"edges": [0] * 999}, "sizes add up to"),
    ],
)
def test_a_refusal_names_the_field(samples, kind, change, words):
    with pytest.raises(Malformed, match=re.escape(words)):
        samples[0].check(replace(samples[0].said[kind][-1], **change))


def test_no_zone_or_outflow_that_passes_breaks_a_junction(samples):
    for sample in samples:
        zones, roadmap = sample.said[ZoneObservation], sample.roadmap
        for at, zone in sample.passing(ZoneObservation):
            agent = JunctionAgent(zone.junction, roadmap, sample.settings)
            later = [each for each in zones[at + 1 : at + 5] if each.junction == zone.junction]
            for each in (zone, *later):
                assert agent.step(each)[0].stamp == each.stamp
    sample = samples[0]
    for _, outflow in sample.passing(Outflow):
        agent = JunctionAgent(1 - outflow.junction, sample.roadmap, sample.settings)
        agent.hear(outflow)
        agent.step(
            next(z for z in sample.said[ZoneObservation][::-1] if z.junction != outflow.junction)
        )


def test_no_observation_or_plan_that_passes_breaks_a_cav(samples):
    def drive(sample, fleet):
        for own in fleet.vehicles:
            heard = fleet.plans[own.heard] if own.heard >= 0 else None
            agent = CavAgent(own.vehicle, sample.roadmap, sample.settings)
            assert agent.step(fleet.stamp, own, heard).vehicle == own.vehicle

    for sample in samples:
        for _, fleet in sample.passing(FleetObservation):
            drive(sample, fleet)
    sample = samples[0]
    hearing = {fleet.stamp: fleet for fleet in sample.said[FleetObservation] if fleet.plans}
    for at, plan in sample.passing(SignalPlan):
        sent = sample.said[SignalPlan][at].stamp
        fleet = hearing[min(hearing, key=lambda stamp: abs(stamp - sent))]
        drive(sample, replace(fleet, plans=[plan] * len(fleet.plans)))


def test_no_request_that_passes_breaks_the_planner(samples):
    sample = samples[0]
    for _, request in sample.passing(RouteRequest):
        agent = RouteAgent(sample.roadmap, sample.settings)
        assert agent.step(request).stamp == request.stamp
        sample.check(agent.step(sample.said[RouteRequest][-1]))


def test_spoilt_bytes_are_read_or_refused_and_counted(samples):
    gate, random, read = Gate(), Random(1), 0
    for kind, messages in samples[0].said.items():
        for _ in range(100):
            raw = bytearray(codec.to_bytes(random.choice(messages)))
            raw[random.randrange(4, len(raw))] = random.randrange(256)
            cut = random.choice((len(raw), random.randrange(len(raw))))
            read += gate.read(kind, "/topic", bytes(raw[:cut])) is not None
    assert 200 < read == 900 - gate.total < 700


@pytest.mark.parametrize("name", sorted(codec.RELEASED))
@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_an_answer_from_a_node_of_an_earlier_release_is_read(name, release):
    kind, run = codec.twins()[name], Path(__file__).parents[1] / f"released/{release}/small-run"
    answers = [raw for channel, raw in stored(run) if channel.type == f"hier_msgs/msg/{name}"]
    read = [codec.from_bytes(kind, bytes(raw)) for raw in answers]
    assert read and read == list(open_run(run).bag.messages(kind))


def test_no_answer_that_passes_breaks_the_plant_or_those_that_hear_of_it(tmp_path):
    """Answers are spoilt as they are given, so the plant takes them as being on time."""
    changes = SCENARIOS["small"]
    settings, (folder, roadmap) = (
        load_settings("small", None, changes),
        prepared(tmp_path, "small", *changes),
    )
    plant, controllers = Plant(settings, roadmap, folder), Controllers(settings, roadmap)
    gate, random = Gate(), Random(1)
    gate.checks = Checks(roadmap)
    try:
        while plant.time < 80:
            sensed = plant.sense()
            for observation in filter(None, (*sensed.zones, sensed.fleet, sensed.routing)):
                gate.checks.check(observation)
            answers = controllers.answer(sensed)
            for given in (answers.plans, answers.commands, answers.advice):
                sent = [spoiled(each, random) if random.random() < 0.4 else each for each in given]
                given[:] = [each for each in sent if gate.passes("/topic", each)]
            plant.advance(answers)
    finally:
        summary = json.loads(plant.close("finished").summary)
    assert gate.total > 100 and summary["cav_commanded_steps"] > 100

"""The sampler serves a listener that comes late, and times changes to the step."""

from hier_bringup.direct import run_direct
from hier_common.run_folder import RunFolder
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare


def test_a_sampler_that_starts_late_and_pauses(tmp_path):
    settings = load_settings("small", "actuated", ["sim.step=0.25"])
    folder, samplers, states, shown = RunFolder(tmp_path), [], [], {}

    def on_step(plant):
        sim = plant.sim
        samplers[:] = samplers or [plant.traffic_sampler()]
        shown[sim.time - 0.25] = list(plant.signals.states)
        if (20 <= sim.time < 30 or sim.time >= 70) and (state := samplers[0].sense()):
            states.append((state, set(sim.sumo.vehicle.getIDList())))

    run_direct(settings, prepare(settings, folder), folder, on_step=on_step)
    names = {}
    for state, running in states:
        for track, name in zip(state.roster_track, state.roster_vehicle, strict=True):
            assert names.setdefault(track, name) == name
        assert {names[track] for track in state.track} == running
    full = next(state for state, _ in states if state.stamp == 80)
    assert set(full.roster_track) == set(full.track) != set()
    changes = [
        change
        for state, _ in states
        if state.stamp > 70
        for change in zip(state.change_signal, state.change_time, state.change_state, strict=True)
    ]
    assert len(changes) > 10
    for signal, time, letters in changes:
        assert shown[time][signal] == letters != shown[time - 0.25][signal]

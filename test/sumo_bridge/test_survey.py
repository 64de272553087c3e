"""The survey serves a listener that comes late, and times changes to the step."""

from hier_bringup.direct import run_direct
from hier_common.run_folder import RunFolder
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare
from sumo_bridge.survey import Survey


def test_a_survey_that_starts_late_and_pauses(tmp_path):
    settings = load_settings("small", "actuated", ["sim.step=0.25"])
    folder, surveys, states, shown = RunFolder(tmp_path), [], [], {}

    def on_step(plant):
        world = plant.world
        surveys[:] = surveys or [Survey(world)]
        shown[world.time - 0.25] = list(world.states)
        if (20 <= world.time < 30 or world.time >= 70) and (state := surveys[0].sense()):
            states.append((state, set(world.sumo.vehicle.getIDList())))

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

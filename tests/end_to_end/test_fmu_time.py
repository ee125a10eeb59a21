"""FMUs in time: steps, order within an instant, iteration, ends and errors, and rollback."""

import re

import pytest
from fmus import add, both_versions, heard, listen, needs_adapter, send
from harness import PROTOCOLS

pytestmark = needs_adapter


def at_the_end(log):
    """The FMU's last words: its mode, its states left and at most, and the last promise to it."""
    pattern = r"freed in mode (\d+) with (\d+) states of at most (\d+), final before (\S+)"
    return [float(each) for each in re.findall(pattern, log)[-1]]


@both_versions
def test_an_input_acts_from_the_step_at_which_it_was_sent(lab, version):
    inputs = send(lab, {1: {"u": 2}})
    add(lab, "Tank", version, step=0.5, inputs=inputs, options={"tolerance": 1e-7})
    listen(lab, "x")
    lab.federation(until=2)
    lab.run(sync="sequential")
    assert heard(lab, "x") == [(0, 0), (0.5, 0), (1, 0), (1.5, 1), (2, 2)]
    terminated = 32
    assert at_the_end(lab.log("model")) == [terminated, 0, 0, 1.5]
    assert "tolerance 1e-07" in lab.log("model")


def test_the_default_step_is_cut_short_at_until(lab):
    add(lab, "Echo", 2)
    listen(lab, "time")
    lab.federation(start=1.25, until=3.5)
    assert lab.run().ending == ("until", 3.5)
    assert heard(lab, "time") == [(time, time) for time in (1.25, 2.25, 3.25, 3.5)]


def test_with_no_default_step_one_is_asked_for(lab):
    add(lab, "Tank", 3)
    lab.run(status=2).says("model.fmu: it has no default step. Give the federate one")


def test_replicas_start_with_the_federation_or_when_they_join(lab):
    add(lab, "Tank", 3, step=1, count=3, params={"u": 2})
    add(lab, "Dahlquist", 2, name="late", joins=13)
    measures = {"x": "sum(model.x)", "time": "min(model.time)", "late": "late.x"}
    lab.federation(start=10, until=14, measures=measures)
    assert lab.run()["measures"] == {"x": 3 * 2 * 4, "time": 14, "late": pytest.approx(0.9**10)}


@both_versions
def test_after_gives_the_values_of_the_same_instant(lab, version):
    add(lab, "Dahlquist", version, name="decay")
    keys = {"step": 0.1, "after": "decay", "inputs": {"u": "decay.x"}, "params": {"line.b": 1}}
    add(lab, "Tank", version, **keys)
    lab.federation(until=1, measures={"gap": "time_max(abs(model.y - decay.x))", "y": "model.y"})
    assert lab.run()["measures"] == {"gap": 0, "y": pytest.approx(0.9**10)}


def test_iteration_solves_a_loop_at_every_step_and_at_the_start(lab):
    keys = {"step": 0.5, "iterate": {"tolerance": 1e-12}}
    first, second = {"line.a": 3, "line.b": -0.5}, {"line.b": 0.25, "line.a": 3}
    add(lab, "Tank", 2, name="first", params=first, inputs={"u": "second.y"}, **keys)
    add(lab, "Tank", 3, name="second", params=second, inputs={"u": "first.y"}, **keys)
    measures = {"least": "time_min(first.y)", "most": "time_max(first.y)", "x": "second.x"}
    lab.federation(until=3, measures=measures)
    results = [lab.run(sync=sync) for sync in PROTOCOLS]
    y = (3 - 0.5 * 3) / (1 + 0.5 * 0.25)
    assert results[0]["measures"] == pytest.approx({"least": y, "most": y, "x": 3 * y})
    assert all(each.answer == results[0].answer for each in results)


def test_an_fmu_that_refuses_the_event_mode_that_it_claims_runs_without(lab):
    add(lab, "Stair", 3, name="boaster")
    lab.federation(until=3, measures={"counter": "boaster.counter"})
    assert lab.run()["measures"] == {"counter": 4}


def test_an_fmu_with_clocks_cannot_do_without_event_mode(lab):
    add(lab, "Clocks", 3, name="boaster")
    lab.federation(until=1)
    lab.run(status=2).says("boaster.fmu", "instantiation")


def test_iteration_needs_a_state(lab):
    add(lab, "Tank", 2, fmu={"can_save": False}, step=1, iterate=True)
    lab.run(status=2).says("cannot get and set its state, which `iterate` needs")


@both_versions
def test_an_fmu_that_asks_to_end_resigns_with_its_last_values(lab, version):
    add(lab, "Stair", version, step=0.8)
    lab.federation(measures={"counter": "model.counter"})
    result = lab.run()
    assert (result.ending, result["measures"]) == (("quiescent", 9.6), {"counter": 10})


@both_versions
@pytest.mark.parametrize(
    ("trouble", "phrase"),
    [
        ("error", "Error: the tank is 100% full"),
        ("fatal", "Fatal: the tank has burst"),
        ("discard", "Discard, so a smaller step may help: the step is too long"),
    ],
)
def test_a_failed_step_gives_the_fmus_message(lab, version, trouble, phrase):
    add(lab, "Tank", version, step=1, params={"trouble": trouble, "trouble_at": 3})
    result = lab.run(status=1).says(f"model.fmu: fmi{version}DoStep from 2 s by 1 s", phrase)
    assert result["time"] == 3


def test_a_warning_is_logged_and_an_error_past_the_stop_does_not_count(lab):
    add(lab, "Tank", 2, step=1, params={"trouble": "warning", "u": 1})
    add(lab, "Tank", 3, name="other", step=1, params={"trouble": "error", "trouble_at": 3})
    lab.federation(stop="model.x >= 2")
    assert lab.run().ending == ("stopped", 2)
    assert "Warning [logStatusError] the tank drips" in lab.log("model")


def test_early_returns_that_get_nowhere_are_no_hang(lab):
    add(lab, "Tank", 3, step=1, params={"trouble": "stall", "trouble_at": 3})
    lab.run(status=1).says("it makes no progress at 2 s")


def race(lab, version, sent_at, params, **keys):
    """Runs with a certain straggler: `late` sends only once the FMU has run ahead to its mark."""
    body = f"after('model')\nreturn publish('u', 5, delay={sent_at})"
    if sent_at == 0:
        body = "if time > 0: return None\n" + body
        keys["after"] = "late"
    lab.stdio("late", {"next": 0}, body)
    add(lab, "Tank", version, step=1, inputs={"u": "late.u"}, params=params, **keys)
    listen(lab, "x")
    lab.federation(until=20, measures={"x": "model.x"})
    result = lab.run(sync="timewarp")
    log = lab.log("model")
    assert result["stats"]["rolled_back"] > 0
    assert result.answer == lab.run(sync="sequential").answer  # The mark is there by now.
    assert at_the_end(log)[1] == 0
    return result["measures"]["x"]


@both_versions
@pytest.mark.parametrize("interval", [1, 4])
def test_a_straggler_rolls_an_fmu_back(lab, version, interval):
    assert race(lab, version, 7.5, {"mark": 20}, checkpoint_interval=interval) == 5 * 13


@both_versions
def test_a_rollback_may_undo_initialization(lab, version):
    assert race(lab, version, 0, {"mark": 20}) == 5 * 20


@pytest.mark.parametrize(("trouble", "x"), [("unfed", 5 * 13), ("end", 5 * 3)])
def test_a_rollback_undoes_an_error_and_a_wish_to_end(lab, trouble, x):
    assert race(lab, 3, 7.5, {"mark": 10, "trouble": trouble, "trouble_at": 10}) == x


def test_states_are_freed_as_the_run_goes_on(lab):
    steps = 20_000
    lab.stdio("slow", on_step="return publish('u', 1)", step=100)
    add(lab, "Tank", 2, step=1, inputs={"u": "slow.u"}, checkpoint_interval=1, sync="timewarp")
    lab.federation(until=steps, measures={"x": "model.x"})
    result = lab.run(sync="timewarp")
    _, left, most, _ = at_the_end(lab.log("model"))
    assert (result["measures"], left) == ({"x": steps}, 0)
    assert 0 < most < min(steps, result["stats"]["saved_states"]) / 2

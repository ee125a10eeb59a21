"""Federates that come late or go early, and runs that keep to the wall clock."""

import time

import pytest
from harness import ALL_PROTOCOLS, wait_until

FITTING = [sync for sync in ALL_PROTOCOLS if sync not in ("event-horizon", "null-messages")]
COUNTER = 'return publish("x", time)'


def test_a_late_subscriber_gets_the_last_value_and_nothing_in_its_past(lab):
    lab.stdio("early", on_step=COUNTER, step=1, lookahead=2, inputs={"y": "late.y"})
    lab.stdio("late", 'return publish("y", "hello")', joins=5.5, inputs={"x": "early.x"})
    lab.federation(until=7)
    answers = []
    for sync in FITTING:
        result = lab.run(sync=sync)
        answers.append(result.answer)
        # What was published at 3 s was due at 5 s, and is the last value at 5.5 s.
        assert lab.calls("late") == [(5.5, 0, [3]), (6, 0, [4]), (7, 0, [5])]
        assert lab.steps("late")[0]["events"][0]["time"] == 5.5
        assert [call for call in lab.calls("early") if call[2]] == [(6, 0, ["hello"])]
        assert "repeatable" not in result.json and result.stderr == ""
    assert all(answer == answers[0] for answer in answers)


def test_a_late_federate_keeps_the_steps_that_it_would_have_had(lab):
    lab.stdio("late", joins=3.5, step=2, offset=0.5)
    lab.federation(until=7)
    lab.run()
    assert lab.requests("late")[0]["time"] == 3.5
    assert [step["time"] for step in lab.steps("late")] == [4.5, 6.5]


def test_the_run_goes_up_to_a_declared_time_and_waits_there(lab):
    lab.stdio("early", on_step='reach(f"at{time:.0f}")\n' + COUNTER, step=1)
    lab.stdio("late", joins=5, inputs={"x": "early.x"})
    lab.federation(until=6, stop="early.x > 100")
    rti = lab.rti()
    early = lab.join("early", rti.address)
    lab.reached("at4")
    late = lab.join("late", rti.address)
    assert rti.wait().answer == lab.run().answer
    early.wait(), late.wait()


def test_a_federate_may_join_after_all_others_have_left(lab):
    lab.stdio("early", 'return publish("x", 7) | {"done": True}')
    lab.stdio("late", joins=10, inputs={"x": "early.x"})
    assert lab.run().ending == ("quiescent", 10)
    assert lab.calls("late") == [(10, 0, [7])]


def test_one_that_is_due_after_the_end_is_not_waited_for(lab):
    lab.stdio("early", step=1)
    lab.stdio("late", joins=10)
    lab.federation(until=3)
    rti = lab.rti()
    lab.join("early", rti.address).wait()
    assert rti.wait().ending == ("until", 3)


@pytest.mark.parametrize("optional", [False, True])
def test_one_that_misses_its_time_fails_the_run_unless_it_is_optional(lab, optional):
    lab.stdio("early", step=1)
    lab.federate("late", command=["sleep", "600"], joins=2, optional=optional)
    lab.federation(until=5, join_timeout=2, exit_timeout=0.1)
    result = lab.run(status=0 if optional else 1)
    assert 'federate "late"' in result.stderr and "did not join at 2 s" in result.stderr
    assert not optional or (result.ending, result["repeatable"]) == (("until", 5), False)


@pytest.mark.parametrize("protocol", ["sequential", "stepped", "lookahead", "timewarp"])
def test_one_that_joins_whenever_it_comes_changes_nobodys_past(lab, protocol):
    # The lookahead of the first goes up and down all the while.
    changing = 'reach("running")\nreturn publish("x", time) | {"lookahead": 1 + time % 3}'
    lab.stdio("early", on_step=changing, step=1, lookahead=1, inputs={"y": "late.y"})
    lab.stdio("relay", on_step='return publish("z", 0)', inputs={"y": "late.y"})
    lab.stdio("sink", on_step='return {"set": {"heard": 1}}', inputs={"z": "relay.z"})
    lab.stdio("late", on_step='return publish("y", time)', joins="any", inputs={"x": "early.x"})
    lab.federation(stop="ago(sink.heard, 10) == 1")
    rti = lab.rti("--sync", protocol)
    joins = [lab.join(name, rti.address) for name in ("early", "relay", "sink")]
    lab.reached("running")
    wait_until(lambda: (lab.folder / "early.requests").read_text().count("\n") > 10, "some steps")
    joins.append(lab.join("late", rti.address))
    assert (rti.wait()["status"], rti["repeatable"]) == ("stopped", False)
    assert '"late"' in rti["why_not_repeatable"]
    for join in joins:
        join.wait()
    assert lab.steps("late")[0]["time"] > 0
    for name in ("late", "relay", "sink"):
        steps = lab.steps(name)
        assert all(event["time"] == step["time"] for step in steps for event in step["events"])
        assert [step["time"] for step in steps] == sorted(step["time"] for step in steps)


def test_the_run_outlives_an_optional_federate(lab, sync):
    lab.native("frail", "ticker", "crash", {"at": 3}, inputs={"x": "firm.x"}, optional=True)
    lab.native("firm", "ticker", "tick", {"at": 0}, inputs={"x": "frail.x"})
    lab.federation(until=20, measures={"firm": "firm.x"})
    result = lab.run(sync=sync)
    assert (result.ending, result["measures"]) == (("until", 20), {"firm": 20})
    assert result["repeatable"] is False
    assert '"frail"' in result["why_not_repeatable"] and "SIGSEGV" in result["warnings"][0]


def test_null_messages_refuse_a_late_federate(lab):
    lab.stdio("early", on_step=COUNTER, step=1)
    lab.stdio("late", joins=5, inputs={"x": "early.x"})
    lab.run(sync="null-messages", status=2).says('"late"', "These can", "lookahead")


@pytest.mark.parametrize("protocol", ["stepped", "lookahead", "null-messages", "timewarp"])
def test_a_paced_run_makes_no_call_before_its_time(lab, protocol):
    note = 'import time as clock\nopen("clock", "a").write(f"{clock.monotonic()}\\n")'
    lab.stdio("a", on_step=note, step=1, lookahead=1)
    lab.federation(until=4.5)
    unpaced = lab.run(sync=protocol)
    (lab.folder / "clock").unlink()
    began = time.monotonic()
    result = lab.run("--set", "federation.realtime=10", sync=protocol)
    assert result.answer == unpaced.answer
    assert time.monotonic() - began >= 0.45
    for step, moment in enumerate((lab.folder / "clock").read_text().split()):
        assert float(moment) - began >= step / 10


def test_a_paced_run_reports_its_overruns(lab):
    lab.stdio("slow", on_step="sleep(0.1)", step="10 ms")
    lab.federation(until="50 ms", realtime=1)
    result = lab.run()
    assert result["stats"]["overruns"] >= 1
    assert "behind real time" in result["warnings"][0]


@pytest.mark.parametrize("joins", [10, "any"])
def test_a_finished_run_does_not_wait_for_one_that_never_started(lab, joins):
    lab.stdio("early", on_step='after("late")', step=1)
    lab.stdio("late", 'hold("late")', joins=joins)
    lab.federation(until=3, exit_timeout=600)
    result = lab.run()
    assert result.ending == ("until", 3)
    assert ("had not joined" in result.stderr) == (joins == "any")


def test_the_death_of_a_late_optional_federate_before_the_start_is_no_failure(lab):
    lab.stdio("early", 'after("late")', step=1)
    lab.stdio("late", 'reach("late")\nos._exit(3)', joins=1, optional=True)
    lab.federation(until=3, stop="now > 5")
    assert lab.run().ending == ("until", 3)


def test_under_pacing_one_that_comes_joins_by_the_wall_clock_not_at_the_next_event(lab):
    lab.stdio("hourly", on_step='reach("running")', step=3600)
    lab.stdio("late", 'after("running")\nreturn {"set": {"here": 1}}', joins="any")
    lab.federation(realtime=1, stop="late.here")
    result = lab.run()
    assert result["status"] == "stopped" and result["time"] < 3600


def test_verify_says_that_a_run_is_not_repeatable(lab):
    lab.stdio("early", step=1)
    lab.stdio("late", joins="any")
    lab.federation(until=1)
    lab.tactus("verify", lab.file, "--json").wait(1).says("not repeatable", '"late"')

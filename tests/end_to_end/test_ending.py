"""When a run ends, and what it then reports."""

import pytest

# At each whole second from 1, x becomes the time.
COUNTER = {"next": 1}, 'return {"set": {"x": time}, "next": time + 1}'


def test_until_is_inclusive_with_all_its_microsteps(lab, sync):
    lab.stdio("a", on_step='return publish("x", time)', step=1)
    lab.stdio("b", on_step='return {"set": {"heard": values[0]}}', inputs={"x": "a.x"})
    lab.federation(until=3, measures={"heard": "b.heard"})
    result = lab.run(sync=sync)
    assert (result.ending, result["measures"]) == (("until", 3), {"heard": 3})
    assert lab.requests("b")[-1] == {"op": "stop", "time": 3}


def test_until_may_lie_between_events(lab, sync):
    lab.stdio("a", *COUNTER)
    lab.federation(until=2.5, measures={"x": "a.x", "area": "integral(a.x)", "now": "now"})
    result = lab.run(sync=sync)
    assert result.ending == ("until", 2.5)
    assert result["measures"] == {"x": 2, "area": 1 + 2 * 0.5, "now": 2.5}


def test_a_stop_at_the_instant_of_until_is_a_stop(lab, sync):
    lab.stdio("a", *COUNTER)
    lab.federation(until=3, stop="a.x >= 3")
    assert lab.run(sync=sync).ending == ("stopped", 3)


@pytest.mark.parametrize("keys", [{}, {"until": 100}, {"stop": "a.x > 5"}])
def test_a_run_with_nothing_left_to_do_is_quiescent_at_its_last_event(lab, sync, keys):
    lab.stdio("a", 'return publish("x", 1, delay=4.5)')
    lab.stdio("b", inputs={"x": "a.x"})
    lab.federation(**keys)
    assert lab.run(sync=sync).ending == ("quiescent", 4.5)


def test_a_run_in_which_nothing_happens_is_quiescent_at_zero(lab, sync):
    lab.stdio("a")
    assert lab.run(sync=sync).ending == ("quiescent", 0)


def test_a_run_can_stop_at_time_zero(lab, sync):
    lab.stdio("a", {"set": {"x": 1}, "next": 1}, COUNTER[1])
    lab.federation(stop="a.x >= 1", measures={"x": "a.x", "mean": "time_avg(a.x)"})
    result = lab.run(sync=sync)
    assert (result.ending, result["measures"]) == (("stopped", 0), {"x": 1, "mean": 1})


def test_a_condition_over_two_federates_that_holds_for_one_tick_stops_the_run(lab, sync):
    lab.stdio("a", {"next": 5}, {"set": {"up": True}}, lookahead=100)
    lab.stdio(
        "b",
        {"set": {"up": True}, "next": "5.000000001 s"},
        {"set": {"up": False}},
        lookahead=100,
    )
    lab.federation(stop="a.up and b.up", measures={"b": "b.up"})
    result = lab.run(sync=sync)
    assert (result.ending, result["measures"]) == (("stopped", 5), {"b": 1})


def test_a_condition_that_holds_only_between_microsteps_does_not(lab, sync):
    lab.stdio(
        "a",
        {"next": 1},
        'return {"set": {"x": 9}, "next": time} if microstep == 0 else {"set": {"x": 0}}',
    )
    lab.federation(stop="a.x > 5", measures={"peak": "time_max(a.x)"})
    result = lab.run(sync=sync)
    assert (result.ending, result["measures"]) == (("quiescent", 1), {"peak": 0})


@pytest.mark.parametrize(
    ("condition", "time"),
    [
        ("now >= 2.5", 2.5),
        ("now > 2.5", 2.500000001),
        ("now == 0.3", 0.3),
        ("ago(a.x, 0.25) >= 2", 2.25),
        # It passes 2 at 2.5 s, where nothing runs.
        ("integral(a.x) >= 2", 3),
        ("a.x >= 2 or a.never > 0", 2),
    ],
)
def test_when_the_condition_is_evaluated(lab, sync, condition, time):
    lab.stdio("a", *COUNTER)
    lab.federation(stop=condition)
    assert lab.run(sync=sync).ending == ("stopped", time)


def test_an_instant_at_which_a_bystander_ran_is_evaluated_too(lab, sync):
    lab.stdio("a", *COUNTER)
    lab.stdio("bystander", {"next": 2.75})
    lab.federation(stop="integral(a.x) >= 2")
    assert lab.run(sync=sync).ending == ("stopped", 2.75)


def test_what_is_not_yet_set_is_unknown(lab):
    lab.stdio("a", {"declare": {"x": "", "one": ""}, "set": {"one": 1}, "next": 1})
    lab.stdio("m", 'return {"set": {"x": 4} if index == 1 else {}}', count=3)
    expected = {
        "a.x": None,
        "a.x + 1": None,
        "not (a.x > 0)": None,
        "a.one > 0 or a.x > 0": True,
        "a.one < 0 and a.x > 0": False,
        "all(a.x > 0)": None,
        "mean(m.x)": 4,
        "all(m.x > 0)": True,
    }
    lab.federation(stop="not (a.x > 0)", measures={f"m{n}": e for n, e in enumerate(expected)})
    result = lab.run()
    assert result.ending == ("quiescent", 1)
    assert list(result["measures"].values()) == list(expected.values())


def test_publishing_sets_the_attribute_at_once_whatever_the_delay(lab, sync):
    lab.stdio("a", {"next": 1}, 'return publish("x", 7, delay=50)')
    lab.stdio("b", inputs={"x": "a.x"})
    lab.federation(stop="a.x == 7")
    result = lab.run(sync=sync)
    assert result.ending == ("stopped", 1)
    assert (result["stats"]["events"], result["stats"]["undelivered"]) == (0, 1)


def test_a_federate_that_has_resigned_keeps_its_values(lab, sync):
    lab.stdio("early", {"next": 1}, {"set": {"x": 10}, "done": True})
    lab.stdio("a", *COUNTER)
    lab.federation(stop="a.x + early.x >= 14", measures={"early": "early.x"})
    result = lab.run(sync=sync)
    assert (result.ending, result["measures"]) == (("stopped", 4), {"early": 10})


def test_a_sum_over_instances_is_exact(lab):
    lab.stdio("m", 'return {"set": {"x": [1e100, 1.0, -1e100, 0.5][index]}}', count=4)
    lab.federation(measures={"total": "sum(m.x)", "weighted": "sum(m.id * (m.x == 0.5))"})
    assert lab.run()["measures"] == {"total": 1.5, "weighted": 3}


def test_work_past_the_stop_is_in_no_result(lab, sync):
    lab.stdio("a", *COUNTER)
    lab.stdio("fast", on_step='return publish("y", time)', step=0.5, lookahead=0.5)
    lab.stdio("sink", inputs={"y": "fast.y"})
    lab.federation(stop="a.x >= 3", measures={"y": "fast.y"})
    result = lab.run(sync=sync)
    assert result["measures"] == {"y": 3}
    assert (result["stats"]["events"], result["stats"]["undelivered"]) == (6, 1)


@pytest.mark.parametrize("rollback", [False, True])
def test_with_no_overrun_nothing_runs_past_the_stop(lab, sync, rollback):
    lab.stdio("a", *COUNTER, lookahead=100)
    lab.stdio("careful", {"rollback": rollback}, step=0.5, overrun=False)
    lab.federation(stop="a.x >= 3")
    lab.run(sync=sync)
    assert [step["time"] for step in lab.steps("careful")] == [0, 0.5, 1, 1.5, 2, 2.5, 3]


@pytest.mark.parametrize("mistake", [{"error": "too late"}, {"publsh": []}, {"next": 0}])
def test_an_error_after_the_stop_does_not_count(lab, sync, mistake):
    lab.stdio("a", *COUNTER)
    lab.stdio("b", {"next": "3.000000001 s"}, mistake)
    lab.federation(stop="a.x >= 3")
    result = lab.run(sync=sync)
    assert (result.ending, result.stderr) == (("stopped", 3), "")


def test_an_error_that_has_come_first_on_the_wall_clock_does_not_count_either(lab):
    lab.stdio("a", {"next": 1}, 'after("failed")\nreturn {"set": {"x": 1}}')
    lab.stdio("b", {"next": 2, "rollback": True}, 'reach("failed")\nreturn {"error": "late"}')
    lab.federation(stop="a.x >= 1")
    assert lab.run(sync="timewarp").ending == ("stopped", 1)


def test_an_error_at_the_instant_of_the_stop_fails_the_run(lab, sync):
    lab.stdio("a", *COUNTER)
    lab.stdio("b", {"next": 3}, {"error": "the valve is stuck"})
    lab.federation(stop="a.x >= 3", measures={"x": "a.x"})
    result = lab.run(sync=sync, status=1).says('"b"', "3 s", "the valve is stuck")
    assert (result["time"], result["measures"]) == (3, {})


def test_the_earliest_of_several_errors_is_the_one_reported(lab, sync):
    lab.stdio("a", {"next": 2}, {"error": "second"})
    lab.stdio("b", {"next": 1}, {"error": "first"})
    lab.stdio("c", {"next": 1}, {"error": "tied"})
    lab.run(sync=sync, status=1).says('"b"', "first")


def test_events_to_a_federate_that_has_left_are_counted(lab, sync):
    lab.stdio("a", on_step='return publish("x", time)', step=1, lookahead=1)
    lab.stdio("b", on_step='return {"done": time == 2}', inputs={"x": "a.x"})
    lab.federation(until=5)
    stats = lab.run(sync=sync)["stats"]
    assert (stats["events"], stats["undelivered"]) == (2, 4)


def test_events_that_wait_for_a_step_past_the_end_are_counted(lab, sync):
    lab.stdio("a", 'return publish("x", delay=1.5)')
    lab.stdio("b", step=1, inputs={"x": "a.x"})
    lab.federation(until=1.75)
    stats = lab.run(sync=sync)["stats"]
    assert (stats["events"], stats["undelivered"]) == (0, 1)


def test_a_condition_that_turns_out_to_be_a_vector_is_a_mistake(lab):
    lab.stdio("a", {"set": {"v": [1.0, 2.0]}})
    lab.federation(stop="a.v > 1")
    lab.run(status=2).says(lab.place_of("when"), "any(")

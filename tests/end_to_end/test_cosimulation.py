"""Steps, order, iteration, initial values, units, reductions, the start and optional programs."""

import re

import pytest
from harness import ROOT, TIME_LIMIT, bundled

ITERATE = {"tolerance": 1e-9, "limit": 100}


def times(lab, name):
    return [step["time"] for step in lab.steps(name)]


def test_steps_count_from_the_start_and_the_offset(lab):
    lab.federation(start=100, until=101)
    lab.stdio("slow", step=0.4, offset=0.1)
    lab.stdio("free", start={"next": 3})
    lab.run()
    assert times(lab, "slow") == [100.1, 100.5, 100.9]
    assert times(lab, "free") == [100]
    assert lab.requests("slow")[0]["time"] == 100


def test_a_late_joiner_takes_the_first_step_after_it_joins(lab):
    lab.federation(until=8)
    lab.stdio("clock", step=1)
    lab.stdio("late", step=2, offset=1, joins=3.5)
    lab.native("native", "program", "phasor", step=3, joins=3)
    lab.run()
    assert times(lab, "late") == [5, 7]


def test_the_start_line_has_a_date_only_if_the_file_has(lab):
    lab.stdio("a")
    lab.run()
    assert not {"time", "date", "initial"} & lab.requests("a")[0].keys()
    date = "2030-06-01T06:00:00Z"
    lab.file.write_text(lab.file.read_text().replace("[federation]", f"[federation]\nstart={date}"))
    lab.run()
    assert lab.requests("a")[0]["date"] == date


def test_after_shows_the_values_of_the_same_instant(lab, sync):
    lab.federation(until=2)
    lab.stdio("a", on_step="return publish('x', time)", step=1, lookahead=1)
    relay = "return publish('x', values[0])"
    lab.stdio("b", on_step=relay, step=1, after=["a"], inputs={"x": "a.x"})
    lab.stdio("c", step=1, after=["b"], inputs={"x": "b.x"})
    lab.stdio("jacobi", step=1, inputs={"x": "a.x"})
    lab.run(sync=sync)
    assert lab.calls("c") == [(0, 2, [0]), (1, 2, [1]), (2, 2, [2])]
    assert lab.calls("jacobi") == [(0, 0, []), (1, 0, [0]), (2, 0, [1])]


def market(lab, slope=0.5, pause=0, iterate=ITERATE):
    """x = t + 1 + slope y and y = 2 - x / 4, so that x = (t + 1 + 2 slope) / (1 + slope / 4)."""
    lab.federation(until=2, measures={"x": "a.x", "area": "integral(a.x)"})
    keys = {"step": 1, "iterate": iterate, "start": {"rollback": True}}
    hear = "state['in'] = values[-1] if values else state.get('in', 0)\n"
    a = f"sleep({pause})\nreturn publish('x', time + 1 + {slope} * state['in'])"
    b = "return publish('y', 2 - state['in'] / 4)"
    lab.stdio("a", on_step=hear + a, inputs={"y": "b.y"}, **keys)
    lab.stdio("b", on_step=hear + b, inputs={"x": "a.x"}, **keys)


def test_iteration_finds_the_fixed_point_in_the_same_rounds_at_any_speed(lab, sync):
    market(lab)
    reference = lab.run(sync="sequential")
    assert reference["measures"] == pytest.approx({"x": 4 / 1.125, "area": 5 / 1.125}, abs=1e-8)
    rounds = [step["iteration"] for step in lab.steps("a") if step["time"] == 1]
    assert rounds == list(range(len(rounds)))
    assert 10 < len(rounds) < 30
    market(lab, pause=0.002)
    assert lab.run(sync=sync).answer == reference.answer


def test_at_time_0_each_gets_the_rounds_that_concern_it(lab, sync):
    lab.federation(until=1)
    for name, other, most in (("two", "seven", 2), ("seven", "two", 7)):
        step = f"""
            state['round'] = min(state.get('round', 0) + 1, {most})
            return publish('x', state['round'])
        """
        inputs = {"own": f"{name}.x", "other": f"{other}.x"}
        lab.stdio(name, on_step=step, step=1, iterate={"tolerance": 0, "limit": 9}, inputs=inputs)
    lab.run(sync=sync)
    for name in ("two", "seven"):
        events = [each for step in lab.steps(name) if step["time"] == 0 for each in step["events"]]
        assert [each["value"] for each in events if each["from"] == "two"] == [1, 2]
        assert [each["value"] for each in events if each["from"] == "seven"] == [*range(1, 8)]


def test_iteration_that_does_not_converge_names_the_topic(lab, sync):
    lab.federation(until=1)
    keys = {"step": 1, "iterate": {"tolerance": 0.1, "limit": 5}, "inputs": {"x": "a.x"}}
    step = "return {'publish': [{'topic': 'x', 'value': [1, iteration / 4]}, {'topic': 'still'}]}"
    lab.stdio("a", on_step=step, **keys)
    run = lab.run(sync=sync, status=1).says("limit of 5 calls", '"x" still changes by 0.25')
    assert '"still"' not in run["error"]
    assert len(lab.steps("a")) == 5


def test_a_round_does_not_lose_a_programs_wake_up(lab):
    lab.federation(until=10, measures={"y": "a.y"})
    iterate = {"tolerance": 0.25, "limit": 9}
    lab.native("a", "program", "halve", iterate=iterate, inputs={"x": "a.y"})
    # At 0 it sends 1 and 1.5, but not 1.75. At 10 it sends that, but not 1.875.
    assert lab.run()["measures"] == {"y": 1.875}
    assert lab.log("a").split() == ["0#0", "0#1", "0#2", "10#0", "10#1"]


def test_rounds_reductions_and_initial_values_roll_back(lab):
    lab.federation(until=3, measures={"x": "a.x", "area": "integral(a.x)"})
    start = "return {'next': 0.5 if index else 0}"
    lab.stdio("slow", start=start, on_step="after('ahead'); return publish('y', 1)", count=2)
    step = """
        if time == 2: reach('ahead')
        state.update({event['input']: event['value'] for event in events})
        return publish('x', state['gain'] * state.get('x', 0) + state.get('y', 0) + 1)
    """
    inputs = {
        "x": "a.x",
        "y": {"from": "slow.y", "reduce": "sum"},
        "gain": {"from": "slow.gain", "initial": 0.5},
    }
    lab.stdio("a", start={"rollback": True}, on_step=step, step=1, iterate=ITERATE, inputs=inputs)
    run = lab.run(sync="timewarp")
    assert run["stats"]["rolled_back"] > 0
    assert run["measures"] == pytest.approx({"x": 6, "area": 4 + 6 + 6}, abs=1e-7)
    assert run.answer == lab.run(sync="sequential").answer


def test_an_initial_value_is_no_event(lab):
    lab.federation(until=1)
    lab.stdio("source", start=publish_all(early=5))
    inputs = {name: {"from": f"source.{name}", "initial": 1.5} for name in ("early", "never")}
    lab.stdio("sink", step=1, inputs=inputs)
    assert lab.run()["stats"]["events"] == 1
    assert lab.requests("sink")[0]["initial"] == {"early": 1.5, "never": 1.5}
    first, second = lab.steps("sink")
    assert first["events"] == [
        {"input": "early", "from": "source", "time": 0, "value": 5},
        {"input": "never", "from": "sink", "time": 0, "value": 1.5},
    ]
    assert second == {"op": "step", "time": 1, "microstep": 0, "events": []}


def publish_all(**values):
    return {"publish": [{"topic": topic, "value": value} for topic, value in values.items()]}


def test_units_are_converted_for_each_kind_of_number(lab):
    values = {"a": 2, "b": 0.5, "c": [1, 2.5], "d": {"re": 1, "im": -2}}
    units = dict.fromkeys(values, "kW")
    lab.stdio("source", start=publish_all(**values), units=units)
    lab.stdio("sink", inputs={name: {"from": f"source.{name}", "unit": "W"} for name in values})
    lab.run()
    assert lab.calls("sink") == [(0, 0, [2000, 500, [1000, 2500], {"re": 1000, "im": -2000}])]
    lab.stdio("source", start=publish_all(a="much"), units=units)
    lab.run(status=1).says('input "a" cannot convert the unit of the text "much"')


def test_a_reduction_has_each_senders_last_value(lab, sync):
    start = "return publish('x', [index + 1, -index]) | {'next': 1 if index == 0 else None}"
    lab.stdio("source", start=start, on_step="return publish('x', [7, 0])", count=3)
    inputs = {name: {"from": "source.x", "reduce": name} for name in ("sum", "mean", "min", "max")}
    lab.stdio("sink", inputs=inputs)
    assert lab.run(sync=sync)["stats"]["events"] == 16
    assert lab.calls("sink") == [  # In the order of the inputs' names.
        (0, 0, [[3, 0], [2, -1], [1, -2], [6, -3]]),
        (1, 1, [[7, 0], [4, -1], [2, -2], [12, -3]]),
    ]


def test_values_of_different_shapes_are_not_reduced(lab):
    lab.stdio("source", start="return publish('x', [1] * (index + 1))", count=2)
    lab.stdio("sink", inputs={"x": {"from": "source.x", "reduce": "sum"}})
    lab.run(status=1).says("a vector of 1 from source[0] with a vector of 2 from source[1]")


def test_complex_numbers_cross_between_languages(lab):
    lab.federation(start=5, measures={"re": "a.turned[0]", "im": "a.turned[1]"})
    lab.stdio("source", start="return publish('z', {'re': 1, 'im': index + 1})", count=2)
    z = {"from": "source.z", "reduce": "sum", "initial": {"re": 3, "im": 4}}
    lab.native("a", "program", "phasor", inputs={"z": z})
    lab.stdio("sink", inputs={"z": "a.turned"})
    assert lab.run()["measures"] == {"re": -3, "im": 2}
    assert lab.calls("sink") == [(5, 1, [{"re": -3, "im": 2}])]
    assert lab.log("a") == "5 (3,4)\n"


@pytest.mark.parametrize(
    "leaving",
    ["if time == 3: sys.exit(0)", "if time == 2: print('{}'); sys.exit(0)"],
    ids=["instead of an answer", "after an answer"],
)
def test_an_optional_program_resigns_at_the_request_that_it_does_not_answer(lab, leaving):
    lab.federation(until=5)
    lab.stdio("clock", on_step="return publish('x')", step=1, lookahead=1)
    lab.stdio("guest", on_step=leaving, optional=True, inputs={"x": "clock.x"})
    run = lab.run()
    assert (run.ending, run["stats"]["events"]) == (("until", 5), 3)


def test_an_optional_program_that_dies_does_not_resign(lab):
    lab.federation(until=2)
    lab.stdio("clock", step=1)
    lab.stdio("guest", on_step="sys.exit(3)", step=1, optional=True)
    lab.start().popen.wait(TIME_LIMIT)
    assert "exited with status 3 before the run ended" in lab.log("guest")


def test_an_optional_program_may_leave_at_once(lab):
    lab.federation(until=2)
    lab.stdio("clock", step=1)
    lab.federate("guest", kind="stdio", command=["true"], optional=True)
    assert lab.run().ending == ("until", 2)


def test_the_feeder_stops_where_a_recomputation_does(lab):
    voltages, time = [240] * 10, -300
    while min(voltages) >= 228:
        time += 300
        demands = [(1 + house % 5 / 4) * (1 + 0.5 * time / 3600) for house in range(200)]
        watts = 1000 * sum(kw * (voltages[n // 20] / 240) ** 2 for n, kw in enumerate(demands))
        drops = [0.001 * watts / 240 * (10 - section) / 10 for section in range(10)]
        voltages = [240 - sum(drops[: node + 1]) for node in range(10)]
    run = lab.run(file=bundled("feeder"))
    assert time > 3600
    assert run.ending == ("stopped", time)
    expected = {"least_voltage": min(voltages), "total_watts": watts, "mean_kilowatts": watts / 2e5}
    assert run["measures"] == pytest.approx(expected, rel=1e-12)


def test_the_manuals_examples_pass_the_check(lab):
    page = (ROOT / "docs" / "co-simulation.md").read_text()
    for example in re.findall(r"```toml\n(.*?)```", page, re.DOTALL):
        lab.file.write_text(re.sub(r'command = "\./\w+"', 'command = "true"', example))
        lab.tactus("check", lab.file).wait()


def test_an_after_that_would_see_stale_values_is_refused(lab):
    lab.stdio("a", step=1)
    lab.stdio("b", inputs={"x": "a.x"})
    lab.stdio("c", step=1, after="b", inputs={"y": "b.y"})
    lab.federation(until=1)
    lab.run(status=2).says('is woken too late by "a"', 'after = ["a"]')
    lab.run("--set", "b.after=a")
    lab.run("--set", "b.after=a", "--set", "b.iterate=true", status=2).says("only the first round")

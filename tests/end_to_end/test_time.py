"""Time and the order of events, as stdio programs see them."""

import pytest

ECHO = 'return publish("out", values[0] + 1)'


def test_ten_steps_of_a_tenth_are_one(lab, sync):
    lab.stdio("stepped", step=0.1)
    lab.stdio("with_unit", step="100 ms")
    lab.stdio(
        "chained",
        'return publish("tick", delay=0)',
        'return publish("tick", delay=0.1)',
        inputs={"tick": "chained.tick"},
    )
    lab.federation(until=1)
    assert lab.run(sync=sync).ending == ("until", 1)
    for name in ("stepped", "with_unit", "chained"):
        assert [step["time"] for step in lab.steps(name)] == [k / 10 for k in range(11)]


def test_a_time_is_rounded_to_the_nearest_tick(lab):
    delays = [0.0014, 0.0026, 0.1 + 0.2, "2h"]
    lab.stdio("a", {"publish": [{"topic": "x", "delay": delay} for delay in delays]})
    lab.stdio("b", inputs={"x": "a.x"})
    lab.federation(resolution="1 ms")
    lab.run()
    assert [step["time"] for step in lab.steps("b")] == [0.001, 0.003, 0.3, 7200]


@pytest.mark.parametrize(
    "answer",
    [
        {"next": 1e10},
        {"publish": [{"topic": "x", "delay": 1e10}]},
        {"publish": [{"topic": "x", "delay": 5e9}]},
        {"publish": [{"topic": "x", "delay": "1000000 d"}]},
    ],
)
def test_overflow_is_an_error(lab, answer):
    lab.stdio("a", {"next": 5e9}, answer)
    lab.stdio("b", inputs={"x": "a.x"})
    lab.run(status=1).says('"a"', "5000000000 s", "resolution")


def test_steps_that_overflow_are_an_error_unless_the_run_ends_first(lab, sync):
    lab.stdio("a", {"rollback": True}, step=5e9)
    lab.stdio("b", step=5e9, inputs={"x": "a.x"})
    lab.run(sync=sync, status=1).says('"a"', "overflow")
    lab.federation(until=6e9)
    assert lab.run(sync=sync).ending == ("until", 6e9)


def test_a_coarser_resolution_reaches_further(lab):
    lab.stdio("a", {"next": 1e15})
    lab.federation(resolution="1 s")
    assert lab.run().ending == ("quiescent", 1e15)


def test_no_delay_means_the_next_microstep_and_any_other_microstep_zero(lab, sync):
    lab.stdio("a", 'return publish("x", "start-up") | {"next": 1}', 'return publish("x", "step")')
    lab.stdio(
        "relay",
        on_step="""
        return {"publish": [{"topic": "y", "value": "now"},
                            {"topic": "y", "value": "later", "delay": 0.5}]}""",
        inputs={"x": "a.x"},
    )
    lab.stdio("c", inputs={"x": ["a.x", "relay.y"]})
    lab.run(sync=sync)
    assert lab.calls("c") == [
        (0, 0, ["start-up"]),
        (0, 1, ["now"]),
        (0.5, 0, ["later"]),
        (1, 1, ["step"]),
        (1, 2, ["now"]),
        (1.5, 0, ["later"]),
    ]


def test_events_are_ordered_by_tag_priority_sender_sequence_and_input(lab, sync):
    def sends(*events):
        keys = ("topic", "value", "delay", "priority")
        return {"publish": [dict(zip(keys, event, strict=True)) for event in events]}

    # The file's order is not the order of the names.
    lab.stdio("z", sends(("x", "late", 2, -9), ("x", "z", 1, 0), ("x", "urgent", 1, -1)))
    lab.stdio("b", sends(("x", "idle", 1, 1), ("y", "first", 1, 0), ("x", "second", 1, 0)))
    lab.stdio("m", 'return publish("x", index, delay=1)', count=11)
    lab.stdio("sink", inputs={"q": ["z.x", "m.x", "b.x", "b.y"], "p": "b.x"})
    assert lab.run(sync=sync)["stats"]["events"] == 19
    first, second = lab.steps("sink")
    assert [(event["from"], event["value"], event["input"]) for event in first["events"]] == [
        ("z", "urgent", "q"),
        ("b", "first", "q"),
        ("b", "second", "p"),
        ("b", "second", "q"),
        *((f"m[{index}]", index, "q") for index in range(11)),
        ("z", "z", "q"),
        ("b", "idle", "p"),
        ("b", "idle", "q"),
    ]
    assert second["events"] == [{"input": "q", "from": "z", "time": 2, "value": "late"}]


def test_a_wake_up_and_the_events_of_its_tag_are_one_call(lab, sync):
    lab.stdio("far", 'return publish("x", "far", delay=2)')
    lab.stdio("near", {"next": 1}, 'return publish("x", "near", delay=1)')
    lab.stdio("sink", {"next": 2}, inputs={"x": ["near.x", "far.x"]})
    assert lab.run(sync=sync)["stats"]["events"] == 2
    assert lab.calls("sink") == [(2, 0, ["far", "near"])]


def test_a_zero_delay_loop_settles_before_a_delayed_link_is_served(lab, sync):
    lab.stdio(
        "a",
        {"next": 1},
        """
        value = values[0] if values else 0
        if value < 4: return publish("out", value + 1)
        return publish("result", value, delay="1 ns")""",
        inputs={"in": "b.out"},
    )
    lab.stdio("b", on_step=ECHO, inputs={"in": "a.out"})
    lab.stdio("c", inputs={"in": ["a.result", "b.out"]})
    assert lab.run(sync=sync).ending == ("quiescent", 1.000000001)
    assert lab.calls("b") == [(1, 1, [1]), (1, 3, [3])]
    assert lab.calls("c") == [(1, 2, [2]), (1, 4, [4]), (1.000000001, 0, [4])]


def test_a_cycle_that_never_settles_is_named_without_its_bystanders(lab, sync):
    lab.stdio("starter", 'return publish("out", 0, delay=3)')
    lab.stdio("ping", on_step=ECHO, inputs={"in": ["pong.out", "starter.out"]})
    lab.stdio("pong", on_step=ECHO, inputs={"in": "ping.out"})
    lab.stdio("listener", on_step=ECHO, inputs={"in": "ping.out"})
    lab.federation(max_microsteps=50)
    result = lab.run(sync=sync, status=1).says("max_microsteps", "50", "3 s", '"ping"', '"pong"')
    assert "listener" not in result["error"]
    assert "starter" not in result["error"]


def test_waking_oneself_for_ever_at_one_instant_is_a_cycle(lab, sync):
    lab.stdio("spinner", {"next": 1}, 'return {"next": time}')
    lab.federation(max_microsteps=20)
    lab.run(sync=sync, status=1).says("max_microsteps", '"spinner"')
    assert [step["microstep"] for step in lab.steps("spinner")][:20] == list(range(20))


def test_the_lookahead_is_the_default_delay(lab, sync):
    lab.stdio("a", 'return publish("x", 0) | {"next": 1}', 'return publish("x", 1)', lookahead=0.25)
    lab.stdio("b", inputs={"x": "a.x"})
    lab.run(sync=sync)
    assert lab.calls("b") == [(0.25, 0, [0]), (1.25, 0, [1])]


def test_a_delay_below_the_lookahead_names_sender_time_and_both_numbers(lab, sync):
    lab.stdio("hasty", {"next": 7}, 'return publish("x", delay=0.125)', lookahead=0.5)
    lab.stdio("b", inputs={"x": "hasty.x"})
    result = lab.run(sync=sync, status=1).says('"hasty"', "7 s", "0.125 s", "0.5 s", "lookahead")
    assert result["time"] == 7


def test_a_send_to_oneself_may_be_sooner_than_the_lookahead(lab, sync):
    lab.stdio("a", 'return publish("x", 1, delay=0.1, to="a")', lookahead=5, inputs={"x": "a.x"})
    lab.stdio("b", inputs={"x": "a.x"})
    lab.run(sync=sync)
    assert (lab.calls("a"), lab.calls("b")) == ([(0.1, 0, [1])], [])


def test_an_idle_federate_wakes_for_an_event_that_is_sent_later(lab, sync):
    lab.stdio("a", {"next": 7}, 'return publish("out", 0)')
    lab.stdio("relay", on_step=ECHO, inputs={"in": "a.out"}, lookahead=2)
    lab.stdio("c", {"next": 100}, inputs={"in": "relay.out"})
    lab.run(sync=sync)
    assert lab.calls("c") == [(9, 0, [1]), (100, 0, [])]


def test_a_stepped_federate_gets_the_inputs_due_since_its_last_step(lab, sync):
    lab.stdio(
        "a",
        {"publish": [{"topic": "x", "value": t, "delay": t} for t in (0, 0.7, 0.2, 1, 2.5)]}
        | {"next": 1},
        'return publish("x", "microstep 1")',
    )
    lab.stdio("b", {"next": 0.5}, step=1, inputs={"x": "a.x"})
    lab.federation(until=3)
    lab.run(sync=sync)
    assert lab.calls("b") == [
        (0, 0, [0]),
        (1, 0, [0.2, 0.7, 1]),
        (2, 0, ["microstep 1"]),
        (3, 0, [2.5]),
    ]
    assert [event["time"] for event in lab.steps("b")[1]["events"]] == [0.2, 0.7, 1]


def test_a_straggler_is_rolled_back_with_save_and_restore(lab):
    # The sender stands still until the receiver has run ahead, so the rollback is certain.
    lab.stdio("slow", {"next": 1}, 'if params["wait"]: after("ahead")\nreturn publish("x", 100)')
    lab.stdio(
        "eager",
        {"rollback": True, "next": 1},
        """
        state["total"] = state.get("total", 0) * 2 + sum(values) + 1
        if time == 3: reach("ahead")
        return publish("total", state["total"]) | ({"next": time + 1} if time < 3 else {})""",
        inputs={"x": "slow.x"},
    )
    lab.stdio("careful", inputs={"total": "eager.total"})
    lab.federation(measures={"total": "eager.total"})
    optimistic = lab.run("--set", "slow.params.wait=true", sync="timewarp")
    assert "restore" in [request["op"] for request in lab.requests("eager")]
    assert lab.calls("careful") == [(1, 1, [1]), (1, 2, [103]), (2, 1, [207]), (3, 1, [415])]
    assert optimistic["measures"] == {"total": 415}

    assert lab.run("--set", "slow.params.wait=false", sync="lookahead").answer == optimistic.answer
    assert {request["op"] for request in lab.requests("eager")} == {"start", "step", "stop"}


@pytest.mark.parametrize("mistake", [{"error": "starved"}, {"done": True}, {"next": -1}])
def test_an_error_or_a_resignation_that_is_rolled_back_never_happened(lab, mistake):
    lab.stdio("slow", {"next": 1}, 'after("ahead")\nreturn publish("food", 1)')
    lab.stdio(
        "eager",
        {"rollback": True, "next": 2},
        f"""
        if events: state["fed"] = True
        elif not state:
            reach("ahead")
            return {mistake}
        else: return {{"set": {{"last": time}}, "next": 3 if time == 2 else None}}""",
        inputs={"food": "slow.food"},
    )
    lab.federation(measures={"last": "eager.last"})
    assert lab.run(sync="timewarp")["measures"] == {"last": 3}

"""What a stdio program is told, and what each key of its answers does."""

import math

import pytest


def test_the_requests_of_a_short_run(lab):
    params = {"area": 2.5, "label": "x", "on": True, "gains": [1, 2], "valve": {"width": 3}}
    lab.stdio("pump", 'return publish("flow", 0.3, delay=1.5)')
    lab.stdio("tank", inputs={"inflow": "pump.flow"}, params=params)
    lab.federation(seed=7)
    lab.run()
    start, step, stop = lab.requests("tank")
    assert isinstance(start.pop("stream"), int)
    assert start == dict(op="start", name="tank", index=0, count=1, seed=7, params=params)
    event = {"input": "inflow", "from": "pump", "time": 1.5, "value": 0.3}
    assert step == {"op": "step", "time": 1.5, "microstep": 0, "events": [event]}
    assert stop == {"op": "stop", "time": 1.5}


def test_a_stream_depends_on_the_seed_and_the_id_alone(lab):
    def streams(*words):
        lab.run(*words)
        return [lab.requests(name)[0]["stream"] for name in ("m[0]", "m[1]", "z")]

    lab.stdio("m", count=2)
    lab.stdio("z")
    first = streams()
    assert len({*first, *streams("--seed", 2)}) == 6
    lab.stdio("a")
    assert streams("--set", "m.count=3") == first


def test_next_stays_pending_is_replaced_and_is_cleared(lab, sync):
    lab.stdio("a", {"publish": [{"topic": "x", "delay": time} for time in (1, 3, 6)]})
    lab.stdio(
        "b",
        {"next": 2},
        'return {2: {"next": 100}, 3: {"next": 4}, 4: {"next": 200}, 6: {"next": None}}.get(time)',
        inputs={"x": "a.x"},
    )
    assert lab.run(sync=sync).ending == ("quiescent", 6)
    assert [step["time"] for step in lab.steps("b")] == [1, 2, 3, 4, 6]


def test_next_in_the_past_is_an_error(lab):
    lab.stdio("a", {"next": 5}, {"next": 4})
    lab.run(status=1).says('"a"', "5 s", "4 s", "past")


def test_what_is_published_with_done_arrives_and_the_waiter_goes_on(lab, sync):
    lab.stdio("a", {"next": 1}, 'return publish("x", "bye", delay=2) | {"done": True, "next": 2}')
    lab.stdio("b", {"next": 9}, inputs={"x": "a.x"})
    assert lab.run(sync=sync).ending == ("quiescent", 9)
    assert lab.calls("a") == [(1, 0, [])]
    assert lab.calls("b") == [(3, 0, ["bye"]), (9, 0, [])]


def test_a_program_may_exit_after_done(lab, sync):
    answer = '{"publish":[{"topic":"x","value":5,"delay":1}],"done":true}'
    lab.federate("shell", kind="stdio", command=f"read line; echo '{answer}'")
    lab.stdio("b", inputs={"x": "shell.x"})
    assert lab.run(sync=sync).stderr == ""
    assert lab.calls("b") == [(1, 0, [5])]


def test_a_run_in_which_all_resign_is_quiescent(lab, sync):
    lab.stdio("m", 'return {"next": index + 1, "rollback": index == 1}', {"done": True}, count=3)
    assert lab.run(sync=sync).ending == ("quiescent", 3)


def test_to_reaches_one_subscriber(lab, sync):
    lab.stdio("a", 'return publish("x", 1, to="house[1]")')
    lab.stdio("house", inputs={"x": "a.x"}, count=3)
    assert lab.run(sync=sync)["stats"]["events"] == 1
    assert [lab.calls(f"house[{index}]") for index in range(3)] == [[], [(0, 0, [1])], []]


def test_from_can_be_used_as_to(lab):
    lab.stdio("client", 'return publish("ask", index)', inputs={"in": "server.reply"}, count=2)
    lab.stdio(
        "server",
        on_step="""
        return {"publish": [{"topic": "reply", "value": event["value"] + 10, "to": event["from"]}
                            for event in events]}""",
        inputs={"in": "client.ask"},
    )
    lab.run()
    assert [lab.calls(f"client[{index}]") for index in range(2)] == [[(0, 1, [10])], [(0, 1, [11])]]


@pytest.mark.parametrize("receiver", ["house[3]", "huose[1]", "a", ""])
def test_to_somebody_who_does_not_subscribe_is_an_error(lab, receiver):
    lab.stdio("a", f'return publish("x", 1, to="{receiver}")')
    lab.stdio("house", inputs={"x": "a.x"}, count=3)
    lab.run(status=1).says('"a"', f'"{receiver}"', "house")


def test_index_expands_in_command_inputs_and_params(lab):
    answer = '{"publish":[{"topic":"x","value":"from {index}"}],"done":true}'
    lab.federate("meter", kind="stdio", command=["echo", answer], count=2)
    lab.stdio("house", inputs={"x": "meter[{index}].x"}, params={"file": "{index}.csv"}, count=2)
    lab.run()
    for index in range(2):
        start = lab.requests(f"house[{index}]")[0]
        assert (start["name"], start["index"], start["count"]) == ("house", index, 2)
        assert start["params"] == {"file": f"{index}.csv"}
        assert lab.calls(f"house[{index}]") == [(0, 0, [f"from {index}"])]


def test_any_json_value_arrives_unchanged(lab):
    sent = [None, True, 0, -(2**63), 2**70, 0.1, 1.0, -0.0, 5e-324, 1e308, "", 'é\n"\0😀', []]
    sent += [[1, 2], [1.5, math.nan], {"a": [{"b": None}]}, math.nan, math.inf, -math.inf]
    lab.stdio(
        "a",
        f"""
        nan, inf = float("nan"), float("inf")
        return {{"publish": [{{"topic": "x", "value": value}} for value in {sent}]}}""",
    )
    lab.stdio("b", inputs={"x": "a.x"})
    lab.run()
    assert repr(lab.calls("b")[0][2]) == repr(sent)


def test_the_digest_depends_on_a_value_and_not_on_its_spelling(lab):
    def digest(value):
        answer = f'{{"publish":[{{"topic":"x","value":{value}}}],"done":true}}'
        lab.federate("a", kind="stdio", command=["echo", answer])
        return lab.run()["digest"]

    lab.stdio("b", inputs={"x": "a.x"})
    assert digest('{"a":1.5,"b":"é"}') == digest('{ "b" : "\\u00e9", "a" : 15e-1 }')
    assert digest('{"a":1.5,"b":"é"}') != digest('{"a":1.5,"b":"e"}')


def test_vectors_truth_values_and_nan_as_attributes(lab):
    lab.stdio("a", 'return {"set": {"v": [1, 2.5], "on": True, "bad": float("nan")}}')
    measures = {"v": "a.v", "second": "a.v[1]", "on": "a.on and true", "bad": "a.bad"}
    lab.federation(stop="a.bad >= 0 or a.bad < 0", measures=measures)
    result = lab.run()
    assert result["status"] == "quiescent"
    assert result["measures"] == {"v": [1, 2.5], "second": 2.5, "on": True, "bad": None}


def test_text_in_an_attribute_that_an_expression_reads_is_an_error(lab):
    lab.stdio("a", {"set": {"x": "high"}})
    lab.federation(measures={"x": "a.x"})
    lab.run(status=1).says('"a"', '"x"', "not a number")


def test_other_lines_and_standard_error_go_to_the_log(lab):
    lab.stdio("a", 'print("hello")\nprint("{trouble}", file=sys.stderr)')
    assert lab.run().stderr == ""
    assert sorted(lab.log("a").splitlines()) == ["hello", "{trouble}"]


def test_declare_catches_a_misspelt_topic_and_attribute_before_time_starts(lab):
    lab.stdio("tank", {"declare": {"level": "m", "spills": ""}}, step=1)
    lab.stdio("pump", inputs={"level": "tank.levle"}, step=1)
    lab.run(status=2).says(lab.place_of("levle"), '"tank.levle"', 'Did you mean "tank.level"?')
    lab.stdio("pump", step=1)
    lab.federation(stop="tank.spils > 0")
    lab.run(status=2).says(lab.place_of("spils"), 'Did you mean "tank.spills"?')
    assert lab.steps("tank") == []


def test_to_publish_what_was_not_declared_is_an_error(lab):
    lab.stdio("tank", {"declare": {"level": "m"}, "next": 1}, 'return publish("levle", 1)')
    lab.run(status=1).says('"tank"', '"levle"', '"level"')


def test_without_declare_a_name_that_never_appears_is_a_warning(lab):
    lab.stdio("tank", {"publish": [{"topic": "level", "value": 1}], "set": {"spills": 0}})
    lab.stdio("pump", inputs={"level": "tank.levle"})
    lab.federation(measures={"spills": "tank.spils"})
    result = lab.run()
    topic, attribute = result["warnings"]
    assert all(word in topic for word in (lab.place_of("levle"), "tank.levle", 'level"?'))
    assert all(word in attribute for word in (lab.place_of("spils"), "tank.spils", 'spills"?'))
    assert topic in result.stderr
    assert result["measures"] == {"spills": None}


def test_a_topic_that_is_never_a_number_is_a_warning_when_an_expression_reads_it(lab):
    lab.stdio("a", 'return publish("x", "high")')
    lab.federation(measures={"x": "a.x"})
    assert '"a.x" was never set' in lab.run()["warnings"][0]


@pytest.mark.parametrize(
    ("line", "phrase"),
    [
        ('{"next":', '{"next":'),
        ('{"publsh":[]}', "publish, set, next"),
        ('{"next":"soon"}', "soon"),
        ('{"publish":[{"value":1}]}', "topic"),
        ('{"publish":[{"topic":"x","delay":-1}]}', "-1"),
        ('{"publish":[{"topic":"x","delay":NaN}]}', "delay"),
    ],
)
@pytest.mark.parametrize("op", ["start", "step"])
def test_a_wrong_answer_fails_the_run_with_its_cause(lab, op, line, phrase):
    first = """read line; echo '{"next":2}'; """ if op == "step" else ""
    lab.federate("a", kind="stdio", command=f"{first}read line; echo '{line}'; read line")
    lab.stdio("b", inputs={"x": "a.x"})
    lab.run(status=1).says('"a"', phrase, "2 s" if op == "step" else "start")


def test_an_error_at_start_is_not_hidden_by_the_names_that_it_left_out(lab):
    lab.stdio("a", {"declare": {}, "error": "no licence"})
    lab.stdio("b", inputs={"x": "a.x"})
    lab.run(status=1).says('"a"', "no licence")


def test_a_wake_up_at_infinity_is_none(lab):
    lab.stdio("a", {"next": 1}, 'return {"next": float("inf")}')
    assert lab.run().ending == ("quiescent", 1)

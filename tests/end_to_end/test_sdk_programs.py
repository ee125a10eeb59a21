"""The C++ SDK, for programs that own their loop."""

import base64
import struct

import pytest

TYPES = ["truth", "whole", "number", "vector", "text", "bytes", "struct"]
FROM_SENDER = {name: f"sender.{name}" for name in TYPES}


def test_typed_values_arrive_in_cpp_and_as_json(lab):
    lab.native("sender", "program", "send_values", {"padding": 0xAB})
    lab.native("reader", "program", "read_values", inputs=FROM_SENDER)
    lab.stdio("script", inputs=FROM_SENDER)
    lab.federation(measures={name: f"sender.{name}" for name in ("truth", "number", "vector")})
    assert lab.run()["measures"] == {"truth": 1, "number": 0.25, "vector": [1.5, -2]}
    assert lab.log("reader") == "true -9007199254740993 0.25 [1.5;-2;] grüß [0;255;] p 2.5 7\n"
    padded = base64.b64encode(struct.pack("cdh6x", b"p", 2.5, 7)).decode()
    assert lab.calls("script") == [
        (0, 0, [True, -9007199254740993, 0.25, [1.5, -2], "grüß", "AP8=", padded])
    ]


def test_padding_is_not_in_the_digest(lab):
    lab.native("sender", "program", "send_values")
    lab.native("reader", "program", "read_values", inputs=FROM_SENDER)
    assert lab.run().answer == lab.run("--set", "sender.params.padding=255").answer


def test_json_values_convert_where_nothing_is_lost(lab):
    sent = {"truth": 1, "whole": 4.0, "number": 3, "vector": [1, 2.5], "text": "a", "bytes": "b"}
    lab.stdio("sender", {"publish": [{"topic": t, "value": v} for t, v in sent.items()]})
    lab.native("reader", "program", "read_values", inputs={name: f"sender.{name}" for name in sent})
    lab.run()
    assert lab.log("reader") == "true 4 3 [1;2.5;] a [98;]\n"


@pytest.mark.parametrize(("name", "value"), [("whole", 1.5), ("number", "x"), ("struct", "x")])
def test_a_value_of_the_wrong_type_fails_the_run_and_names_the_input(lab, name, value):
    lab.stdio("sender", f"return publish({name!r}, {value!r}, delay=2)")
    lab.native("reader", "program", "read_values", inputs={name: f"sender.{name}"})
    lab.run(status=1).says('"reader"', "2 s", f'input "{name}"', str(value))


def test_each_kind_of_advance(lab, sync):
    lab.stdio("a", {"publish": [{"topic": "x", "value": t, "delay": t} for t in (1, 3, 4, 6, 9)]})
    lab.native("b", "program", "advances", inputs={"x": "a.x"})
    lab.federation(until=8)
    lab.run(sync=sync)
    # Running, updated, value, time/microstep, events.
    assert lab.log("b").splitlines() == [
        "true false 0 0.5/0",
        "true true 3 3/0 a@1=1 a@3=3",
        "true false 3 3/1",
        "true false 3 3.5/0",
        "true true 4 4/0 a@4=4",
        "true true 6 6/0 a@6=6",
        "false false 6 8/0",
    ]


def test_parameters_and_their_defaults(lab):
    given = {"gain": 3, "lanes": 255, "label": "left", "period": "2 min", "weights": [1, 2, 3]}
    lab.native("a", "program", "parameters", given)
    lab.native("b", "program", "parameters", {"gain": 0.5})
    lab.run()
    assert (lab.log("a"), lab.log("b")) == ("3 255 left 120 3\n", "0.5 2 none 1 0\n")


@pytest.mark.parametrize(
    ("params", "line", "phrases"),
    [
        ({}, 'name = "a"', ['"gain"', "missing"]),
        ({"gian": 1}, 'name = "a"', ['"gain"', 'Is "gian" at']),
        ({"gain": "high"}, "high", ['"gain"', "a number", "high"]),
        ({"gain": -1}, "gain", ['"gain"', "must not be negative"]),
        ({"gain": 1, "lanes": 256}, "lanes", ['"lanes"', "0 to 255", "256"]),
        ({"gain": 1, "period": "2 weeks"}, "weeks", ['"period"', "weeks"]),
        ({"gain": 1, "lable": "x"}, "lable", ['"lable"', 'Did you mean "label"?']),
    ],
)
def test_a_mistake_in_a_parameter_has_its_file_and_line(lab, params, line, phrases):
    lab.native("a", "program", "parameters", params)
    lab.native("bystander", "ticker", "tick")
    lab.run(status=2).says(lab.place_of(line), '"a"', *phrases)


def test_an_input_that_the_program_does_not_declare_is_a_mistake(lab):
    lab.native("a", "program", "units", inputs={"powre": "a.power"})
    lab.run(status=2).says(lab.place_of("powre"), '"powre"', 'Did you mean "power"?')


def test_clashing_units_are_refused_before_time_starts(lab):
    lab.native("plant", "program", "units", {"out": "kW"})
    lab.native("meter", "program", "units", {"in": "kW"}, inputs={"power": "plant.power"})
    lab.stdio("script", {"declare": {"p": "kW"}}, inputs={"p": "plant.power"})
    assert lab.run()["stats"]["events"] == 2
    lab.run("--set", "meter.params.in=V", status=2).says('"meter"', "plant.power", '"V"', '"kW"')
    lab.stdio("script", {"declare": {"p": "KW"}}, inputs={"p": "plant.power"})
    lab.run(status=2).says('"script"', '"KW"', '"kW"')
    assert lab.steps("script") == []


def test_a_program_with_save_and_restore_rolls_back(lab):
    lab.stdio("slow", {"next": 1}, 'if params["wait"]: after("ahead")\nreturn publish("x", 100)')
    lab.native("eager", "program", "optimist", inputs={"x": "slow.x"})
    lab.stdio("careful", inputs={"total": "eager.total"})
    lab.federation(measures={"draw": "eager.draw"})
    result = lab.run("--set", "slow.params.wait=true", sync="timewarp")
    assert result["stats"]["rolled_back"] > 0
    assert lab.calls("careful") == [(1, 1, [1]), (2, 1, [103]), (3, 1, [307]), (4, 1, [715])]
    assert lab.run("--set", "slow.params.wait=false", sync="sequential").answer == result.answer


def test_a_program_that_can_roll_back_may_not_leave_its_loop(lab, sync):
    lab.native("eager", "program", "optimist", {"gives_up": True})
    lab.run(sync=sync, status=1).says('"eager"', "4 s", "until an advance returns false")


@pytest.mark.parametrize("mode", ["resign", "return"])
def test_what_is_sent_just_before_resigning_arrives(lab, sync, mode):
    lab.native("a", "ticker", mode, {"at": 2}, lookahead=10)
    lab.stdio("b", inputs={"x": "a.x"})
    lab.federation(measures={"x": "a.x"})
    result = lab.run(sync=sync)
    assert (result.ending, result["measures"], result.stderr) == (("quiescent", 12), {"x": 2}, "")
    assert lab.calls("b") == [(11, 0, [1]), (12, 0, [2])]


@pytest.mark.parametrize(
    ("mode", "phrase"),
    [
        ("fail", "the matrix is singular"),
        ("throw", "exception"),
        ("go_back", "1 s is in the past"),
        ("declare_late", "before the first advance"),
    ],
)
def test_an_error_has_its_time_and_counts_only_before_the_stop(lab, sync, mode, phrase):
    lab.native("a", "ticker", mode, {"at": 3})
    result = lab.run(sync=sync, status=1).says('"a"', "3 s", phrase)
    assert "last words of a" in result.stderr
    assert mode != "throw" or "the matrix is singular" in result.stderr
    result = lab.run("--set", "stop.when=a.x >= 2", sync=sync)
    assert result.ending == ("stopped", 2)


def test_a_failure_during_start_up_is_not_hidden_by_what_it_left_undone(lab):
    lab.native("a", "ticker", "fail", {"at": -1, "stride": 2}, inputs={"x": "b.x"})
    lab.native("b", "ticker", "tick", inputs={"x": "a.x"})
    lab.federation(stop="a.x > 5")
    lab.run(status=1).says('"a"', "start-up", "the matrix is singular")


def test_an_advance_off_the_step_is_an_error(lab):
    lab.native("a", "ticker", "tick", {"stride": 1.5}, step=1)
    lab.run(status=1).says('"a"', "1.5 s", "step of 1 s")


def test_two_federates_in_one_process(lab, sync):
    lab.native("ping", "program", "pair", {"partner": "pong"}, inputs={"in": "pong.out"})
    lab.federate("pong", inputs={"in": "ping.out"})
    lab.federation(measures={"ping": "ping.out", "pong": "pong.out"})
    rti = lab.rti("--sync", sync)
    lab.by_hand(lab.program("program"), "ping", rti.address).wait()
    assert (rti.wait().ending, rti["measures"]) == (("quiescent", 5), {"ping": 5, "pong": 4})


def test_a_start_by_hand_needs_two_variables(lab):
    lab.federate("a", params={"mode": "tick", "stride": 2})
    lab.federation(stop="a.x >= 5")
    rti = lab.rti()
    assert lab.by_hand(lab.program("ticker"), "a", rti.address).wait().stdout == "over at 6\n"
    assert rti.wait().ending == ("stopped", 6)
    assert "TACTUS_RTI is not set" in lab.spawn(lab.program("ticker")).wait(1).stderr

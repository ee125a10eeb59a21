"""Programs in C give what they give in C++, and their mistakes come back as codes."""

import json
import re
import signal

import pytest
from harness import BUILD, ROOT, blocks, unsanitized

USAGE, CONNECTION, REFUSED, PARAMETER, TYPE, TIME, RUN_FAILED = range(1, 8)


def case(lab, name, **keys):
    lab.federate("c", command=[lab.program("c-cases"), name], **keys)


def by_hand(lab, name, rti):
    return lab.spawn(lab.program("c-cases"), name, rti.address, "c")


def test_a_program_in_c_gives_what_it_gives_in_cpp(lab, sync):
    def outcome(program, protocol):
        for name, other in ("ab", "ba"):
            keys = {"inputs": {"in": f"{other}.out"}, "params": {"mean": 0.3, "pause": "700 ms"}}
            lab.federate(name, command=[lab.program(program)], lookahead=0.01, count=2, **keys)
        out = lab.folder / program
        answer = lab.run("--out", out, sync=protocol).answer
        return answer, {log.name: log.read_text() for log in out.glob("logs/*")}

    lab.federation(measures={"a": "sum(a.sum)", "b": "sum(b.sum)"})
    answer, logs = outcome("c-traffic", sync)
    assert (answer, logs) == outcome("cpp-traffic", "sequential")
    assert len(logs["b[1].log"].splitlines()) == 150


def test_a_member_knows_its_place_parameters_and_units(lab):
    lab.stdio("a", {"declare": {"x": "m"}, "publish": [{"topic": "x", "value": 1.5, "delay": 1}]})
    params = {"label": "longer than a short string", "gain": 2}
    case(lab, "facts", inputs={"in": "a.x"}, params=params, lookahead=0.25)
    lab.federation(seed=7, start="2030-01-02T00:00:00Z")
    lab.run()
    assert lab.log("c").splitlines() == [
        "c 0/1 7 0.25 2030-01-02T00:00:00Z 0",
        "gain",
        "label",
        "0 0 [] 1",
        "longer than a short string fallback 150 120.000000001",
    ]


def test_each_wrong_call_has_a_code_and_a_message_and_can_be_cleared(lab):
    lab.stdio("a", 'return publish("x", [1.0, 2.0, 3.0], delay=1)')
    case(lab, "mistakes", inputs={"in": "a.x"})
    lab.run()
    expected = [
        (USAGE, "the name must not be NULL"),
        (USAGE, 'in "m" and again in "s"'),
        (USAGE, "the name must not be NULL"),
        (USAGE, "data must not be NULL"),
        (USAGE, "a size that cannot be"),
        (USAGE, "the type 77"),
        (TYPE, "tactus_json is wrong"),
        (TYPE, "tactus_json is wrong"),
        (USAGE, "needs a time"),
        (USAGE, "2 is no kind of promise"),
        (USAGE, "rollback needs both save and restore"),
        (USAGE, "checkpoints need both save and restore"),
        (USAGE, "the cause must not be NULL"),
        (USAGE, "data must not be NULL"),
        (USAGE, "below 0"),
        (USAGE, "has joined as a federate"),
        (TIME, "soon"),
        (TIME, "negative"),
        (USAGE, "only before the first advance"),
        (TYPE, 'input "in": wanted a number, but got a vector'),
        (TYPE, 'input "in": wanted text'),
        (TYPE, "at most 2 numbers, but got 3"),
        (TYPE, "wanted 2 bytes"),
        (USAGE, "must not be NULL"),
        (0, ""),
        (USAGE, "must not advance"),
        (USAGE, "must not close"),
        (0, ""),
    ]
    for line, (code, phrase) in zip(lab.log("c").splitlines(), expected, strict=True):
        assert re.search(rf": {code} .*{re.escape(phrase)}", line)


@pytest.mark.parametrize("value", [{"b": [1, 2.5], "a": "é"}, [0.5, 1.5]])
def test_json_arrives_as_from_the_line_protocol_however_it_is_spelt(lab, value):
    lab.stdio("sink", inputs={"in": "c.out"})
    case(lab, "json", params={"text": json.dumps(value, indent=2)})
    digest = lab.run()["digest"]
    assert lab.calls("sink") == [(0, 0, [value])]
    lab.stdio("c", {"publish": [{"topic": "out", "value": value}]})
    assert digest == lab.run()["digest"]


def test_the_header_has_the_version_of_the_command(lab):
    printed = lab.spawn(lab.program("c-cases"), "version").wait().stdout
    assert printed == lab.tactus("--version").wait().stdout


def test_a_null_handle_is_a_mistake_and_no_crash(lab):
    lab.spawn(lab.program("c-cases"), "nulls").wait()


def test_a_program_that_cannot_join_says_why_and_exits_with_the_code(lab):
    program = lab.program("c-cases")
    assert "TACTUS_RTI is not set" in lab.spawn(program, "careless").wait(USAGE).stderr
    address = lab.reserve_address()
    assert address in lab.spawn(program, "impatient", address, "c").wait(CONNECTION).stderr
    case(lab, "careless")
    rti = lab.rti()
    assert '"d"' in lab.spawn(program, "careless", rti.address, "d").wait(REFUSED).stderr
    rti.popen.send_signal(signal.SIGINT)
    rti.wait(128 + signal.SIGINT)


def test_the_options_need_their_size_and_may_be_longer_if_the_rest_is_unset(lab):
    program = lab.program("c-cases")
    assert "sizeof(tactus_join_options_t)" in lab.spawn(program, "sizeless").wait(USAGE).stderr
    assert "does not have" in lab.spawn(program, "later-set").wait(USAGE).stderr
    case(lab, "later")
    assert lab.run()["status"] == "quiescent"


@pytest.mark.parametrize(
    ("name", "phrase"), [("careless", "wanted a number"), ("rejects", "must be at least 1")]
)
def test_a_wrong_parameter_is_shown_with_its_line(lab, name, phrase):
    case(lab, name, params={"gain": "high"})
    rti = lab.rti()
    by_hand(lab, name, rti).wait(PARAMETER)
    rti.wait(2).says(lab.place_of("gain"), '"gain"', phrase)


def test_a_refusal_is_a_mistake_in_the_file(lab):
    case(lab, "refuses")
    rti = lab.rti()
    by_hand(lab, "refuses", rti).wait(PARAMETER)
    rti.wait(2).says(lab.file.name, 'federate "c": it needs a step')


@pytest.mark.parametrize(
    ("name", "code", "printed", "phrases"),
    [
        ("fails", RUN_FAILED, "0\n", ["3 s", "the valve is stuck"]),
        ("timeless", USAGE, "0\n", ["needs a time"]),
        ("quits", TIME, "", ["3 s", "never"]),
    ],
)
def test_an_error_ends_the_loop_and_fails_the_run(lab, name, code, printed, phrases):
    case(lab, name)
    rti = lab.rti()
    assert by_hand(lab, name, rti).wait(code).stdout == printed
    rti.wait(1).says('"c"', *phrases)


def test_an_error_that_nobody_checks_fails_the_run_unless_it_lies_past_the_stop(lab, sync):
    sent = [{"topic": "x", "value": value, "delay": at} for at, value in ((1, 4), (2, "high"))]
    lab.stdio("a", {"publish": sent})
    case(lab, "careless", inputs={"in": "a.x"})
    lab.run(sync=sync, status=1).says('"c"', "2 s", 'input "in": wanted a number', "high")
    lab.federation(stop="c.got == 4")
    result = lab.run(sync=sync)
    assert (result.ending, result.complaints) == (("stopped", 1), "")


def test_a_rollback_restores_the_state_and_undoes_an_error(lab):
    lab.stdio("a", {"next": 2}, 'after("ahead")\nreturn publish("x", 10, delay=0.5)')
    case(lab, "hasty", inputs={"in": "a.x"})
    lab.federation(until=6, measures={"total": "c.total"})
    result = lab.run(sync="timewarp")
    assert result["measures"] == {"total": 6 + 4 * 10}
    assert result["stats"]["rolled_back"] > 0
    lab.stdio("a", {"next": 2}, 'return publish("x", 10, delay=0.5)')
    assert result.answer == lab.run(sync="sequential").answer


def test_a_state_that_cannot_be_saved_fails_the_run(lab):
    lab.stdio("a", {"next": 2}, 'return publish("x", 10, delay=0.5)')
    case(lab, "unsaved", inputs={"in": "a.x"})
    lab.federation(until=6)
    lab.run(sync="timewarp", status=1).says('"c"', "a saved state must not be NULL")


@pytest.mark.parametrize("kind", ["lookahead", "promise", "conditional", "appointment"])
def test_a_promise_binds(lab, kind):
    lab.stdio("sink", inputs={"x": "c.out"})
    case(lab, "promises", params={"kind": kind, "delay": 4})
    assert lab.run().ending == ("quiescent", 5)
    lab.run("--set", "c.params.delay=3", status=1).says('"c"', "1 s")


def test_a_function_in_c_decides_the_stop(lab):
    lab.stdio("a", on_step='return {"set": {"x": time, "v": [1.0, 2.0]}}', step=1)
    lab.federation(until=20, stop="product(a.x, a.v) >= 12")
    with lab.file.open("a") as file:
        file.write(f"""[[function]]
            name = "product"
            command = ["{lab.program("c-cases")}", "function"]
            params = {{ most = 12 }}""")
    assert lab.run().ending == ("stopped", 4)
    lab.file.write_text(lab.file.read_text().replace("most = 12", "most = 8"))
    lab.run(status=1).says("product", "that is too much")


@unsanitized
def test_the_program_of_the_manual_builds_and_runs_as_it_says(lab):
    (lab.folder / "tactus").mkdir()
    (lab.folder / "tactus" / "build").symlink_to(BUILD)
    (lab.folder / "tactus" / "federate_sdk").symlink_to(ROOT / "federate_sdk")
    (lab.folder / "counter.c").write_text(blocks("docs/c.md", "c")[0])
    lab.file.write_text(blocks("docs/c.md", "toml")[0])
    lab.spawn("sh", "-ec", blocks("docs/c.md", "sh")[0], env={"TACTUS": "tactus"}).wait()
    assert lab.tactus("run", lab.file).wait().stdout.startswith(blocks("docs/c.md", "text")[0])

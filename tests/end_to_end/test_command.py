"""The `tactus` command: its options, output, folders and exit statuses."""

import os
import re
import signal

import pytest
from harness import DEADLINE, bundled, sets


@pytest.fixture
def plant(lab):
    body = 'print("at", time)\nreturn publish("level", time * params["rate"])'
    lab.stdio("tank", on_step=body, step=1, params={"rate": 1})
    lab.federation(until=10, stop="tank.level >= 4", measures={"level": "tank.level"})


@pytest.mark.parametrize("model", ["phold", "tank", "torus"])
def test_a_bundled_model_passes_check_and_runs_with_no_warning(lab, model):
    check = lab.tactus("check", bundled(model)).wait()
    assert ("no mistakes" in check.stdout, check.stderr) == (True, "")
    assert not (lab.folder / "runs").exists()
    result = lab.run(file=bundled(model))
    assert ("warnings" in result.json, result.complaints) == (False, "")


def test_check_starts_nothing(lab, plant):
    assert lab.tactus("check", lab.file, "--json").wait()["status"] == "ok"
    assert not (lab.folder / "tank.requests").exists()


@pytest.mark.parametrize("verb", ["check", "run", "verify"])
@pytest.mark.parametrize(
    ("right", "wrong", "phrase"),
    [
        ("until", "untill", 'Did you mean "until"?'),
        ("[measures]", "[measure]", "measures"),
        ('"stdio"', '"stdoi"', 'Did you mean "stdio"?'),
        ("until = 10", 'sync = "timewrap"', 'Did you mean "timewarp"?'),
        ("until = 10", 'until = "10 mn"', "min"),
        ("step = 1", "step = = 1", ""),
        ("step = 1", 'inputs = { x = "tnak.level" }', "tank"),
        ("tank.level >= 4", "tnak.level >= 4", 'Did you mean "tank"?'),
        ("tank.level >= 4", "summ(tank.level) >= 4", 'Did you mean "sum"?'),
        ("command = [", 'command = ["no-such-program", ', "not found"),
    ],
)
def test_a_mistake_in_the_file_has_its_line(lab, plant, verb, right, wrong, phrase):
    lab.file.write_text(lab.file.read_text().replace(right, wrong))
    lab.tactus(verb, lab.file, "--json").wait(2).says(lab.place_of(wrong), phrase)


@pytest.mark.parametrize(
    ("words", "phrase"),
    [
        (["--snyc", "lookahead"], 'Did you mean "--sync"?'),
        (["--sync", "lookahed"], 'Did you mean "lookahead"?'),
        (["--sync", ""], "--sync"),
        (["--seed", "many"], "--seed many"),
        (["--seed", "-1"], "--seed -1"),
        (["--seed", ""], "--seed"),
        (["--out", ""], "--out"),
        (["--set", "federation.untl=3"], "until"),
        (["--set", "tnak.count=3"], "tank"),
        (["--set", "tank.count=0"], "tank.count=0"),
        (["--set", "tank.count"], "KEY=VALUE"),
        (["--set", "stop.when=tank.level >"], "stop.when"),
        (["--set"], "--set"),
        (["extra.toml"], "extra.toml"),
    ],
)
def test_a_mistake_in_the_call(lab, plant, words, phrase):
    lab.run(*words, status=2).says(phrase)


@pytest.mark.parametrize(
    ("words", "phrase"),
    [
        ([], "a command is missing"),
        (["rnu", "federation.toml"], 'Did you mean "run"?'),
        (["run"], "FILE"),
        (["run", "nowhere.toml"], "nowhere.toml"),
        (["run", "."], "folder"),
        (["rti", "federation.toml"], "--listen"),
        (["rti", "federation.toml", "--listen", "5555"], "tcp://HOST:PORT"),
        (["join", "federation.toml", "tank", "--rti", "5555"], "tcp://HOST:PORT"),
        (["join", "federation.toml", "tnak", "--rti", "5555"], 'Did you mean "tank"?'),
    ],
)
def test_a_mistake_in_the_verb_or_its_arguments(lab, plant, words, phrase):
    result = lab.tactus(*words).wait(2)
    assert (result.stdout, phrase in result.stderr) == ("", True)
    if words and words[0] != "join":
        lab.tactus(*words, "--json").wait(2).says(phrase)


def test_verify_takes_no_digest_since_it_always_compares_them(lab, plant):
    lab.tactus("verify", lab.file, "--json", "--digest").wait(2).says('does not take "--digest"')


@pytest.mark.parametrize("time", ["30", "500 ms", "2min"])
def test_the_heartbeat_timeout_takes_seconds_or_a_unit(lab, time):
    rti = lab.tactus("rti", "--listen", "tcp://127.0.0.1:0", "--heartbeat-timeout", time)
    assert rti.address.startswith("tcp://127.0.0.1:")
    rti.popen.send_signal(signal.SIGTERM)
    rti.wait(128 + signal.SIGTERM)


@pytest.mark.parametrize(
    ("time", "phrase"), [("50 ms", "at least 0.1 s"), ("soon", "not a time"), ("-1", "negative")]
)
def test_the_heartbeat_timeout_refuses_what_a_file_refuses(lab, time, phrase):
    words = "--listen", "tcp://127.0.0.1:0", f"--heartbeat-timeout={time}", "--json"
    lab.tactus("rti", *words).wait(2).says("--heartbeat-timeout", phrase)


def test_help_and_version(lab):
    verbs = ("run", "rti", "join", "check", "verify")
    assert all(verb in lab.tactus("--help").wait().stdout for verb in verbs)
    assert "--digest" in lab.tactus("run", "--help").wait().stdout
    assert re.fullmatch(r"tactus \d+\.\d+\.\d+\n", lab.tactus("--version").wait().stdout)


@pytest.mark.parametrize(
    ("settings", "ending", "measures"),
    [
        ({}, ("stopped", 4), {"level": 4}),
        ({"federation.until": "2500 ms"}, ("until", 2.5), {"level": 2}),
        ({"stop.when": '"tank.level >= 6"'}, ("stopped", 6), {"level": 6}),
        ({"stop.when": ""}, ("until", 10), {"level": 10}),
        ({"tank.params.rate": 2, "tank.step": 0.5}, ("stopped", 2), {"level": 4}),
        (
            {"tank.count": 3, "stop.when": "sum(tank.level) >= 6", "measures.level": "now"},
            ("stopped", 2),
            {"level": 2},
        ),
    ],
)
def test_set(lab, plant, settings, ending, measures):
    result = lab.run(*sets(settings))
    assert (result.ending, result["measures"]) == (ending, measures)


def test_the_shape_of_the_json_result(lab, plant):
    result = lab.run(sync="piggyback")
    assert list(result.json) == ["status", "time", "sync", "measures", "digest", "stats", "profile"]
    assert result["sync"] == "piggyback"
    assert re.fullmatch("[0-9a-f]{16}", result["digest"])
    assert {"events", "rolled_back", "control_messages", "wall_seconds"} <= set(result["stats"])


def test_the_plain_result(lab, plant):
    result = lab.tactus("run", lab.file).wait()
    assert result.stdout.startswith("The stop condition holds at 4 s.\n  level = 4\n")
    assert result.complaints == ""


def test_a_failure_with_any_bytes_in_it_is_still_json(lab):
    lab.federate("a", kind="stdio", command=r"""read line; printf '{"\377\033":1}\n'; read line""")
    assert "\x1b" not in lab.run(status=1).says('"a"').stderr
    lab.stdio("a", {"error": "\x1b[2Jgone"})
    result = lab.run(status=1)
    assert ("\x1b" in result["error"], "\x1b" in result.stderr) == (True, False)


def test_a_failure_is_told_once(lab):
    lab.stdio("a", 'print("checking the valve")\nreturn {"error": "it is stuck"}')
    result = lab.tactus("run", lab.file).wait(1)
    assert (result.stdout, result.stderr.count("it is stuck")) == ("", 1)
    assert "| checking the valve" in result.stderr


def test_a_result_that_cannot_be_written_is_a_failure(lab, plant):
    with open("/dev/full", "w") as full:
        assert "standard output" in lab.start(stdout=full).wait(1).stderr


@pytest.fixture
def unread():
    """A pipe whose reader has left."""
    outlet, inlet = os.pipe()
    os.close(outlet)
    yield inlet
    os.close(inlet)


@pytest.mark.parametrize(
    "words",
    [
        ["--help"],
        ["check", bundled("tank"), "--dot"],
        ["completion", "bash"],
        ["fom", bundled("aircraft").with_name("rpr-subset.xml")],
        ["manual"],
        ["schema"],
    ],
    ids=lambda words: words[0],
)
def test_a_listing_ends_quietly_when_its_reader_has_left(lab, unread, words):
    assert "standard output" not in lab.tactus(*words, stdout=unread).wait().stderr


def test_a_run_fails_when_its_reader_has_left_but_its_listings_do_not(lab, plant, unread):
    assert "standard output" in lab.start("--out", "out", stdout=unread).wait(1).stderr
    for verb in ("logs", "export"):
        assert "error" not in lab.tactus(verb, "out", stdout=unread).wait().stderr


def test_each_process_has_its_log_and_out_never_overwrites(lab):
    lab.stdio("m", 'print("I am", index, "with seed", seed)', count=2)
    lab.run("--out", "results/first")
    lab.run("--out", "results/first", "--seed", 2, status=2).says("results/first", "overwritten")
    logs = {log.name: log.read_text() for log in (lab.folder / "results/first/logs").glob("[!.]*")}
    assert logs == {f"m[{index}].log": f"I am {index} with seed 1\n" for index in range(2)}
    assert not (lab.folder / "runs").exists()
    lab.run("--out", lab.file, status=2).says(str(lab.file))


def test_a_command_runs_in_the_files_folder(lab):
    file = lab.folder / "a folder" / "model.toml"
    file.parent.mkdir()
    file.write_text('[[federate]]\nname = "a"\nkind = "stdio"\ncommand = "cat answers"\n')
    (file.parent / "answers").write_text('{"next":2}\n{"done":true}\n')
    assert lab.run(file="a folder/model.toml").ending == ("quiescent", 2)


def test_a_terminal_shows_who_is_awaited_and_then_the_progress(lab, terminal):
    lab.stdio("slow", 'hold("start")', step=1)
    lab.federation(until="1000 d")
    run = lab.start(stderr=terminal.device)
    terminal.await_text(r'\rwaiting for federate "slow" to start')
    lab.release("start")
    terminal.await_text(r"\rtime [0-9.e+]+ s, [0-9.e+]+ s a second, .* left")
    os.kill(run.pid, signal.SIGINT)
    assert run.wait(130, DEADLINE)["status"] == "interrupted"
    terminal.await_text(r"\r\x1b\[K\Z")
    # Only the choice of `auto` stays on the screen, on a line that has been cleared for it.
    (kept,) = terminal.text.split("\n")[:-1]
    assert re.search(r"\r\x1b\[Kauto: lookahead from 0 s on: [^\r]*\r\Z", kept)


def test_a_terminal_shows_who_is_computing_while_time_stands_still(lab, terminal):
    lab.native("worker", "ticker", "compute")
    lab.native("waiter", "ticker", "tick", inputs={"x": "worker.x"})
    lab.federation(until=5)
    run = lab.start(stderr=terminal.device)
    terminal.await_text(r'waiting for federate "worker" to finish computing')
    lab.release("worker")
    run.wait()

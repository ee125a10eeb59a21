"""The ways to finish, and every row of the manual's table of algorithms."""

import re

import pytest
from harness import ROOT, bundled, query, sets

KEYS = ("federation.sync", "stop.check", "stop.finish", "stop.evaluate", "stop.overlap")
ROW = r"^\| (?!name)(\w+)" + r" \| `([\w-]+)`" * 5 + r" \|$"
ALGORITHMS = {
    name: dict(zip(KEYS, values, strict=True))
    for name, *values in re.findall(ROW, (ROOT / "docs/termination.md").read_text(), re.MULTILINE)
}
RETROSPECTIVE = sets({"stop.finish": "retrospective"})


def test_the_table_has_every_algorithm_of_the_papers():
    names = "SUT suT SUt sut IS23 IS12 IP12 DS23 DS12 DS23R DP23 DP23R IS ES IP EP"
    assert " ".join(ALGORITHMS) == names


@pytest.mark.parametrize("name", ALGORITHMS)
def test_an_algorithm_stops_where_the_record_of_a_run_with_no_condition_says(lab, name):
    model = {"torus.params.side": 4, "torus.count": 2}

    def run(settings, *words):
        return lab.run(*sets(model | settings), *words, file=bundled("torus"))

    plain = {"stop.when": "", "federation.sync": "sequential", "torus.count": 1}
    run(plain | {"federation.until": 1e5, "record.attributes": "server.served"}, "--out", "plain")
    departures = query(lab.folder / "plain", "SELECT time FROM records WHERE value > 0")
    (expected,) = departures[1999]

    settings = ALGORITHMS[name]
    by_interval = settings["stop.check"] == "interval"
    when = "sum(server.served) >= 2000" if by_interval else "sum(server.served) == 2000"
    found = run(settings | {"stop.when": when, "stop.every": 1000})
    prospective = settings["stop.finish"] == "prospective"
    assert found["status"] == "stopped"
    assert "warnings" not in found.json
    assert found.json.get("repeatable", True) != prospective
    held_at = found["held_at" if prospective else "time"]
    assert held_at == (-(-expected // 1000) * 1000 if by_interval else expected)
    assert found["time"] >= held_at
    assert found.answer[1:] == run(plain | {"federation.until": found["time"]}).answer[1:]


@pytest.mark.parametrize("name", ALGORITHMS)
def test_an_algorithm_finds_the_stop_of_a_function(lab, name):
    words = sets(ALGORITHMS[name] | {"stop.every": 10, "overlap.count": 2})
    reference = {"stop.check": ALGORITHMS[name]["stop.check"], "stop.every": 10, "phones.count": 1}
    found = lab.run(*words, file=bundled("phones"))
    expected = lab.run(*sets(reference), file=bundled("phones"), sync="sequential")
    assert found.json.get("held_at", found["time"]) == expected["time"]


def finishers(lab, **params):
    """`a` is free to run far past the stop, which `slow` decides."""
    lab.federate("a", command=[lab.program("finisher")], params=params)
    lab.stdio("slow", on_step='return {"set": {"t": time}}', step=1)
    lab.federation(stop="slow.t >= 700", measures={"ticks": "a.ticks"})


@pytest.mark.parametrize("last", [-1, 701])
def test_a_program_that_can_roll_back_is_brought_back_to_the_stop(lab, sync, last):
    finishers(lab, rollback=True, last=last)
    run = lab.run(*RETROSPECTIVE, "--set", "slow.overrun=false", sync=sync)
    assert (run["measures"], lab.log("a")) == ({"ticks": 700}, "700\n")
    assert "passes" not in run["stats"]


def test_a_program_that_cannot_is_run_again(lab):
    finishers(lab)
    run = lab.run(*RETROSPECTIVE, sync="lookahead")
    assert (run.ending, run["measures"], run["stats"]["passes"]) == (
        ("stopped", 700),
        {"ticks": 700},
        2,
    )
    assert lab.log("a") == "700\n"
    assert int(lab.log("first/a")) >= 700
    assert lab.steps("slow")[-1]["time"] == 700


def test_a_second_pass_that_differs_fails_the_run(lab):
    lab.stdio(
        "a", on_step='import os\nreturn {"publish": [{"topic": "x", "value": os.getpid()}]}', step=1
    )
    lab.stdio("b", inputs={"x": "a.x"})
    lab.federation(stop="b.messages_received == 700")
    lab.run(*RETROSPECTIVE, sync="lookahead", status=1).says("second pass", "not repeatable")


def test_where_nothing_can_be_run_again_nobody_passes_the_stop(lab):
    finishers(lab)
    rti = lab.rti(*RETROSPECTIVE)
    a, slow = (lab.join(name, rti.address) for name in ("a", "slow"))
    assert rti.wait()["time"] == 700
    assert a.wait().stderr == "700\n"
    slow.wait()
    assert lab.steps("slow")[-1]["time"] == 700


def test_entities_are_brought_back_and_those_created_later_are_gone(lab, sync):
    lab.federate("m", command=[lab.program("finisher"), "entities"], lookahead=0.5)
    lab.federation(stop="cell[0].ticks == 20")
    lab.run(*RETROSPECTIVE, sync=sync)
    # The one that is created at n + 0.5 s has counted 19 - n seconds.
    assert sorted(map(int, lab.log("m").split())) == [*range(19), 20, 20]


def test_a_stdio_program_is_restored_before_it_is_told_to_stop(lab):
    step = 'state["n"] = time\nreturn {"set": {"n": time}}'
    lab.stdio("a", start={"rollback": True}, on_step=step, step=1)
    lab.federation(stop="a.n == 700")
    lab.run(*RETROSPECTIVE, sync="lookahead")
    restore, stop = lab.requests("a")[-2:]
    assert (restore["op"], restore["state"], stop["time"]) == ("restore", {"n": 700}, 700)


def test_a_prospective_stop_is_a_time_that_all_have_reached_and_none_has_passed(lab, sync):
    finishers(lab, rollback=True)
    run = lab.run(*sets({"stop.finish": "prospective", "slow.counters": "t"}), sync=sync)
    assert (run["status"], run["held_at"], run["repeatable"]) == ("stopped", 700, False)
    assert "prospective" in run["why_not_repeatable"]
    whole = int(run["time"])
    assert run["measures"]["ticks"] == int(lab.log("a")) == lab.steps("slow")[-1]["time"] == whole

"""Named conditions, counters, conditions that cannot hold, and the examples of the papers."""

import itertools
import math

import pytest
from harness import ROOT, bundled, example, query, sets

COUNT = """
state["n"] = state.get("n", 0) + {step}
return {{"set": {{"n": state["n"]}}}}
"""


def counting(lab, by=1, **keys):
    """`a.n` is `by` at time 0, and grows by that each second."""
    lab.stdio("a", on_step=COUNT.format(step=by), step=1, **keys)


def test_the_result_names_every_condition_that_holds(lab, sync):
    counting(lab)
    lab.federation(stop={"late": "now > 9", "enough": "a.n >= 4", "four": "a.n == 4"})
    run = lab.run(sync=sync)
    assert (run.ending, run["conditions"]) == (("stopped", 3), ["enough", "four"])
    text = lab.tactus("run", lab.file, "--set", "stop.when.four=").wait().stdout
    assert text.startswith('The stop condition "enough" holds at 3 s.')


def test_every_program_has_a_clock_and_a_count_of_messages(lab, sync):
    lab.stdio("a", on_step={"publish": [{"topic": "x"}]}, step=2, lookahead=1)
    lab.stdio("b", inputs={"x": "a.x"})
    measures = {"a": "a.local_clock", "b": "b.local_clock", "heard": "a.messages_received"}
    lab.federation(stop="b.messages_received == 3", measures=measures)
    run = lab.run(sync=sync)
    assert (run["time"], run["measures"]) == (5, {"a": 4, "b": 5, "heard": 0})
    assert "warnings" not in run.json


def test_a_measure_makes_no_instant_due_for_the_condition(lab):
    counting(lab)
    lab.federation(stop="integral(a.n) >= 0.4", measures={"earlier": "ago(a.n, 0.5)"})
    assert lab.run()["time"] == 1


def test_an_interval_check_warns_unless_the_condition_is_known_to_be_stable(lab, sync):
    counting(lab)
    lab.federation(stop="a.n >= 7")
    every = sets({"stop.check": "interval", "stop.every": 5})
    run = lab.run(*every, sync=sync)
    assert run["time"] == 10
    (warning,) = run["warnings"]
    assert lab.place_of("when") in warning
    assert run.stderr.count("may not be stable") == 1
    assert "may not be stable" in lab.tactus("check", lab.file, *every).wait().stderr
    assert "warnings" not in lab.run(*every, "--set", "a.counters=n", sync=sync).json


def test_a_counter_that_falls_is_an_error_unless_the_run_stops_first(lab, sync):
    lab.stdio("a", on_step='return {"set": {"n": time % 5}}', step=1, counters=["n"])
    lab.federation(stop="a.n > 9", until=20)
    lab.run(sync=sync, status=1).says('"a" failed at 5 s', 'it set "n" from 4 to 0', "counters")
    assert lab.run("--set", "stop.when=a.n == 4", sync=sync)["time"] == 4


def test_a_counter_of_entities_is_checked_though_the_rti_never_sees_it(lab, sync):
    words = sets({"torus.counters": "server.jobs", "stop.when": "sum(server.jobs) < 0"})
    run = lab.run(
        *words, "--set", "federation.until=1e4", file=bundled("torus"), sync=sync, status=1
    )
    run.says('entity "torus.server[', 'it set "jobs" from 200 to 199')


def test_a_counter_that_jumps_over_its_value_fails_a_run_with_no_until(lab, sync):
    counting(lab, by=2, counters=["n"])
    lab.federation(stop="a.n == 7")
    run = lab.run(sync=sync, status=1)
    run.says(lab.place_of("when"), '"a.n == 7" can no longer hold at 3 s', "jumped over", ">=")
    assert lab.run("--set", "federation.until=9", sync=sync).ending == ("until", 9)
    assert lab.run("--set", "stop.when=a.n == 7 or now == 9", sync=sync).ending == ("stopped", 9)


def test_the_deadlock_at_a_fork_is_explained(lab, sync):
    hundred = lab.run("--set", "stop.when=queue[0].messages_received == 101", file=example("e9"))
    words = sets({"stop.when": "all(queue.messages_received == 100)", "queues.count": 2})
    run = lab.run(*words, file=example("e9"), sync=sync, status=1).says("no longer hold", "fork")
    assert run["time"] == hundred["time"]


def test_a_condition_on_a_federate_that_is_done_fails_while_others_go_on(lab, sync):
    lab.federate("a", command=[lab.program("finisher")], params={"last": 3})
    lab.federate("b", command=[lab.program("finisher")])
    lab.federation(stop="a.ticks >= 4")
    lab.run(sync=sync, status=1).says("can no longer hold at 3 s", "have resigned")
    assert lab.run("--set", "b.params.last=9", sync=sync).ending == ("quiescent", 9)


def test_a_long_run_that_only_works_off_its_tail_ends_by_itself(lab):
    for name, last in (("a", 20_000), ("b", 20_010)):
        lab.federate(name, command=[lab.program("finisher")], params={"last": last})
    lab.federation(stop="a.ticks < 0")
    assert lab.run().ending == ("quiescent", 20_010)


@pytest.mark.parametrize(
    ("settings", "phrase"),
    [
        ({"stop.check": "interval"}, "needs the time between two tests"),
        ({"stop.every": 0}, "must be a time above 0"),
        ({"stop.finish": "retro"}, 'The choices are "dissociative"'),
        ({"stop.overlap": "barrier"}, "true or false"),
        ({"stop.when.other": "true"}, "has no name"),
        ({"torus.counters": "servd"}, 'Did you mean "served"?'),
        ({"torus.counters": "[1]"}, "must be names in quotes"),
        ({"federation.warmup": -1}, '"warmup" in [federation]'),
        ({"stop.when": "all(server.local_clok > 3)"}, 'Did you mean "server.local_clock"?'),
        ({"record.attributes": "server.servd"}, 'Did you mean "server.served"?'),
        ({"record.attributes": "server[256].served"}, "choose from 0 to 255"),
        ({"record.attributes": "sum(server.served)"}, "[record] takes attributes"),
        ({"record.topics": "tours.x"}, 'Did you mean "torus"?'),
        ({"record.topics": "torus.x"}, "which nobody publishes"),
    ],
)
def test_a_mistake_is_named_with_its_place(lab, settings, phrase):
    ((key, value),) = settings.items()
    lab.run(*sets(settings), file=bundled("torus"), status=2).says(f"--set {key}={value}:", phrase)


def test_the_default_fetches_only_the_window_of_the_stop(lab, sync):
    settings = {"torus.params.side": 4, "torus.count": 2, "measures.busy": ""}
    words = sets(settings | {"stop.when": "sum(server.served) == 5000"})
    cheap = lab.run(*words, file=bundled("torus"), sync=sync)
    plain = lab.run(*words, "--set", "stop.evaluate=sequential", file=bundled("torus"), sync=sync)
    assert cheap.answer == plain.answer
    assert cheap["measures"]["served"] == 5000
    assert plain["stats"]["changes"] >= 5000
    if sync in ("sequential", "piggyback"):
        assert cheap["stats"]["changes"] < 100


EXAMPLES = {
    "e1": lambda m, time: m["collisions"] >= 1000 and time % 10 == 0,
    "e2": lambda m, time: m["collisions"] == 1000,
    "e3": lambda m, time: m["missed"] > 0,
    "e4": lambda m, time: time % 60 == 0,
    "e5": lambda m, time: m["departed"] == 1000,
    "e6": lambda m, time: time > 1000 and m["entered"] < 100_000,
    "e7": lambda m, time: 0.95 < min(m["voltage"]) < 0.99,
    "e8": lambda m, time: 1000 <= m["slowest_clock"] <= time,
    "e9": lambda m, time: m["fewest"] == 1000 < m["most"],
    "t0": lambda m, time: m["served"] == 100_001,
    "t1": lambda m, time: m["served"] == 100_000,
    "t2": lambda m, time: m["slowest_clock"] > 100_000,
    "t3": lambda m, time: m["slowest_clock"] < 100_000 < m["fastest_clock"] == time,
    "p0": lambda m, time: m["even"] == 501,
    "p1": lambda m, time: m["even"] == 500,
    "p2": lambda m, time: m["even"] == 24,
    "air-forces": lambda m, time: 0 <= max(m.values()) - 2 * min(m.values()) <= 1,
}


@pytest.mark.parametrize("name", sorted(file.stem for file in (ROOT / "examples").glob("*.toml")))
def test_an_example_stops_where_its_condition_holds(lab, name):
    run = lab.run(file=example(name))
    assert run["status"] == "stopped"
    assert EXAMPLES[name](run["measures"], run["time"]), run["measures"]
    assert ("warnings" in run.json) == (name == "e4")
    other = lab.run("--set", "stop.evaluate=sequential", file=example(name), sync="timewarp")
    assert other.answer == run.answer


@pytest.mark.parametrize("pucks", [2, 16, 128])
def test_pucks_conserve_energy_and_neither_overlap_nor_leave_the_table(lab, pucks):
    settings = {
        "pucks.params.pucks": pucks,
        "pucks.count": 1,
        "stop.when": "",
        "federation.until": 4000 / pucks,
    }
    settings |= {"record.attributes": '["puck.x", "puck.y", "puck.vx", "puck.vy"]'}
    settings |= {
        "measures.least": "time_min(sum(puck.energy))",
        "measures.most": "time_max(sum(puck.energy))",
    }
    measures = lab.run(*sets(settings), "--out", "out", file=bundled("pucks"))["measures"]
    assert measures["collisions"] > 0
    assert measures["most"] == pytest.approx(measures["least"], rel=1e-12)

    courses = {}
    rows = query(lab.folder / "out", "SELECT time, instance, name, value FROM records")
    for index, (time, changes) in enumerate(itertools.groupby(rows, key=lambda row: row[0])):
        for _, puck, name, value in changes:
            courses.setdefault(puck, {}).update({name: value, "since": time})
        if index % pucks == 0:
            places = [
                tuple(c[axis] + c["v" + axis] * (time - c["since"]) for axis in "xy")
                for c in courses.values()
            ]
            assert all(1.9999 < x < 198.0001 and 1.9999 < y < 98.0001 for x, y in places)
            assert min(itertools.starmap(math.dist, itertools.combinations(places, 2))) > 3.9999


def test_pucks_give_one_answer_on_any_number_of_processes(lab, sync):
    words = sets({"stop.when": "sum(sector.collisions) == 50"})
    alone = lab.run(*words, "--set", "pucks.count=1", file=bundled("pucks"), sync="sequential")
    assert (
        lab.run(*words, "--set", "pucks.count=3", file=bundled("pucks"), sync=sync).answer
        == alone.answer
    )

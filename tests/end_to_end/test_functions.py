"""A user's own function in a stop condition, in C++ and over the line protocol."""

import itertools
import json
import math
import sys

import pytest
from harness import BUILD, bundled, query, sets, toml

WORKER = """
import json, os, sys
start = json.loads(input())
print("{{}}", flush=True)
for line in sys.stdin:
    request = json.loads(line)
    if request["op"] == "stop":
        break
    with open(f"asked-{{start['index']}}", "a") as log:
        log.write(line)
    arguments = request["arguments"]
    x = arguments[0]
    print(json.dumps({answer}), flush=True)
"""


def describe(lab, answer, stop, count=1, **keys):
    """`a.t` is the time, and `f` gives `answer`, in which x is its first argument."""
    lab.stdio("a", on_step='return {"set": {"t": time + index}}', step=1, count=count)
    lab.federation(stop=stop)
    (lab.folder / "f.py").write_text(WORKER.format(answer=answer))
    keys = {"name": "f", "kind": "stdio", "command": [sys.executable, "-IS", "f.py"]} | keys
    with lab.file.open("a") as file:
        file.write("[[function]]\n" + "".join(f"{k} = {toml(v)}\n" for k, v in keys.items()))


def asked(lab):
    lines = (line for file in lab.folder.glob("asked-*") for line in file.read_text().splitlines())
    return [json.loads(line)["arguments"] for line in lines]


@pytest.mark.parametrize("evaluate", ["", "sequential", "parallel"])
def test_workers_find_the_first_instant(lab, sync, evaluate):
    describe(lab, '{"value": x * x}', "f(a.t) - 1 >= 399")
    assert lab.run(*sets({"f.count": 3, "stop.evaluate": evaluate}), sync=sync)["time"] == 20
    if evaluate == "sequential":
        assert asked(lab) == [[time] for time in range(21)]


def test_it_gets_a_vector_for_a_kind_and_is_asked_only_when_it_matters(lab):
    describe(lab, '{"value": True}', "now >= 5 and f(a.t, sum(a.t), a[0].unset, a.t > 5)", count=2)
    assert lab.run("--set", "stop.evaluate=sequential")["time"] == 5
    assert asked(lab) == [[[5, 6], 11, None, [0, 1]]]


def test_a_question_is_not_asked_twice_and_unknown_does_not_stop(lab):
    describe(lab, '{"value": None}', "not f(a.t % 2)")
    run = lab.run("--set", "federation.until=50")
    assert (run["status"], run["stats"]["evaluations"], asked(lab)) == ("until", 2, [[0], [1]])


def test_an_error_counts_only_if_the_run_gets_that_far(lab, sync):
    describe(lab, '{"value": x} if x < 9 else {"error": "too hot"}', "f(a.t) == 8")
    assert lab.run("--set", "f.count=4", sync=sync)["time"] == 8
    run = lab.run(*sets({"f.count": 4, "stop.when": "f(a.t) < 0"}), sync=sync, status=1)
    run.says('function "f" failed for the values at 9 s: too hot')


@pytest.mark.parametrize("past", ["1 / 0", "__import__('signal').pause()"])
@pytest.mark.parametrize("workers", [1, 3])
def test_a_worker_that_dies_or_hangs_past_the_stop_changes_nothing(lab, sync, past, workers):
    describe(lab, f'{{"value": x if x <= 50 else {past}}}', "f(a.t) == 50")
    assert lab.run("--set", f"f.count={workers}", sync=sync).ending == ("stopped", 50)


def test_an_uncaught_exception_is_an_error_at_its_instant(lab, sync):
    describe(lab, '{"value": 1 / (x - 9)}', "f(a.t) > 9")
    run = lab.run("--set", "f.count=3", sync=sync, status=1)
    run.says("failed for the values at 9 s", "exited with status 1").quotes("ZeroDivisionError")


@pytest.mark.parametrize(
    ("answer", "phrase"),
    [
        ('{"value": "yes"}', '"value" must be a number, true, false or null'),
        ('{"result": 1}', 'unknown key "result"'),
        ("{}", 'it has no "value"'),
        ("os._exit(3)", 'at 0 s: its worker "f" exited with status 3'),
    ],
)
def test_a_worker_that_goes_wrong_fails_the_run(lab, answer, phrase):
    describe(lab, answer, "f(a.t)")
    lab.run(status=1).says(phrase)


@pytest.mark.parametrize(
    ("settings", "phrase"),
    [
        ({"stop.when": "any(f(a.t))"}, "cannot stand inside any"),
        ({"stop.when": "f(f(a.t))"}, "cannot stand inside f"),
        ({"stop.when": "f(a.t) + 1"}, "must be true or false"),
        ({"stop.when": "f"}, "f is a function"),
        ({"measures.m": "f(a.t)"}, "only a stop condition can"),
        ({"f.name": "sum"}, "already has a meaning"),
        ({"f.name": "a"}, "is taken"),
        ({"f.lookahead": 1}, 'unknown key "f.lookahead"'),
        (
            {"f.kind": "native", "f.command": BUILD / "bin/tactus-queues"},
            "its program is a federate",
        ),
    ],
)
def test_a_mistake_with_a_function_is_explained(lab, settings, phrase):
    describe(lab, "{}", "f(a.t)")
    lab.run(*sets(settings), status=2).says(phrase)


def test_workers_join_from_elsewhere(lab):
    describe(lab, '{"value": x == 3}', "f(a.t)")
    rti = lab.rti()
    others = [lab.join(name, rti.address) for name in ("f", "a")]
    assert rti.wait().ending == ("stopped", 3)
    for other in others:
        other.wait()


def three_meet(places, radius):
    """If three discs share a point, one of them is a centre or a crossing of two circles."""
    points = list(places)
    for a, b in itertools.combinations(places, 2):
        if (gap := abs(b - a)) <= 2 * radius:
            side = (b - a) / gap * 1j * math.sqrt(radius**2 - gap**2 / 4)
            points += [(a + b) / 2 + side, (a + b) / 2 - side]
    return any(sum(abs(point - p) <= radius + 1e-9 for p in places) >= 3 for point in points)


def test_phones_stop_the_first_time_that_three_overlap(lab, sync):
    words = sets({"record.attributes": '["phone.x", "phone.y"]', "stop.evaluate": "parallel"})
    run = lab.run(*words, "--out", "out", file=bundled("phones"), sync=sync)
    values, times = {}, []
    rows = query(lab.folder / "out", "SELECT time, instance, name, value FROM records")
    for time, changes in itertools.groupby(rows, key=lambda row: row[0]):
        values |= {(phone, name): value for _, phone, name, value in changes}
        if three_meet([complex(values[n, "x"], values[n, "y"]) for n in range(8)], 50):
            times.append(time)
    assert times == [run["time"]]

"""`tactus resume` ends a run as if nothing had happened to it."""

import os
import random
import resource
import shlex
import shutil
import signal
import sys

import pytest
from harness import HERE, ROOT, blocks, bundled, query, sets, toml, wait_until
from pair import UNTIL, Pair, sums


def resumed_after(run):
    rest = run.await_line("Resuming ")
    return -1 if rest == "from the start." else float(rest.split()[1])


@pytest.mark.parametrize("saves", [False, True])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_goes_on(lab, sync, saves, number):
    pair = Pair(lab, saves)
    expected = pair.undisturbed()
    speculates = saves and sync == "timewarp"  # Then it may hold with nothing committed.
    pair.stop(pair.start("--sync", sync, b=[{"holds": 20}]), None if speculates else 18, number)
    run = pair.resume().wait()
    assert pair.outcome(run) == expected
    assert 0 < resumed_after(run) < UNTIL or speculates or number == signal.SIGKILL
    assert query(pair.folder, "SELECT status, time, digest FROM run") == [
        ("until", UNTIL, run["digest"])
    ]
    assert len(query(pair.folder, "SELECT * FROM measures")) == 3


@pytest.mark.parametrize("saves", [False, True])
def test_it_goes_on_again_and_again_under_other_protocols(lab, saves):
    pair = Pair(lab, saves)
    expected = pair.undisturbed()
    pair.stop(pair.start("--sync", "lookahead", b=[{"holds": 10}]), 8)
    pair.stop(pair.resume("--sync", "stepped", b=[{"holds": 20}]), 18)
    pair.resume(b=[{"dies": "start"}]).wait(1)
    pair.resume(b=[{"dies": 25}]).wait(1)
    assert pair.outcome(pair.resume("--sync", "timewarp").wait()) == expected


@pytest.mark.parametrize("saves", [False, True])
def test_a_later_until_gives_one_long_run(lab, sync, saves):
    pair = Pair(lab, saves)
    expected = pair.undisturbed("--set", "federation.until=50")
    pair.start("--sync", sync).wait()
    assert resumed_after(pair.resume("--until", "40.5").wait()) == UNTIL
    run = pair.resume("--until", "50 s").wait()
    assert (pair.outcome(run), run["measures"]["a"]) == (expected, sums(50)[-1])
    assert lab.steps("b")[0]["time"] == (41 if saves else 0)


@pytest.mark.parametrize("saves", [False, True])
@pytest.mark.parametrize("ending", ["until", "stopped", "quiescent"])
def test_a_finished_run_ends_as_it_did(lab, saves, ending):
    pair = Pair(lab, saves, {"ends": 12} if ending == "quiescent" else {})
    if ending == "quiescent":
        pair.member("a", "b", {"ends": 8})
    if ending == "stopped":
        lab.federation(stop=f"a.sum == {sums(17)[-1]}")
    expected = pair.outcome(pair.start().wait())
    run = pair.resume().wait()
    assert (run["status"], pair.outcome(run)) == (ending, expected)


def test_a_run_goes_on_once_its_program_is_mended(lab):
    pair = Pair(lab)
    expected = pair.undisturbed()
    pair.start(b=[{"errs": 12}]).wait(1)
    assert pair.outcome(pair.resume().wait()) == expected


def test_a_difference_is_named_and_spoils_nothing(lab):
    pair = Pair(lab)
    expected = pair.undisturbed()
    pair.start("--set", "federation.until=20").wait()
    run = pair.resume("--until", UNTIL, b=[{"strays": 7}]).wait(1)
    run.says('federate "b" answers differently', "first difference is at 7 s")
    assert pair.outcome(pair.resume("--until", UNTIL).wait()) == expected


@pytest.mark.parametrize("saves", [False, True])
@pytest.mark.parametrize("until", [5, 20])
def test_a_late_federate_joins_in_either_part(lab, saves, until):
    pair = Pair(lab, saves, joins=9.5)
    expected = pair.undisturbed()
    pair.start("--set", f"federation.until={until}").wait()
    assert pair.outcome(pair.resume("--until", UNTIL).wait()) == expected


def test_a_lost_optional_federate_stays_lost(lab):
    pair = Pair(lab, optional=True)
    pair.start(b=[{"dies": 10}]).wait()
    run = pair.resume("--until", 40).wait()
    assert (run.ending, run["repeatable"]) == (("until", 40), False)
    assert run["measures"]["b"] == sums(9)[-1]


@pytest.mark.parametrize("tail", ["cut", "zeros", "garbage", "longer", "unfinished cut"])
def test_a_power_cut_may_leave_any_tail(lab, tail):
    pair = Pair(lab)
    expected = pair.undisturbed()
    pair.start("--set", "federation.until=10").wait()
    (segment,) = pair.segments()
    first = segment.stat().st_size
    pair.resume("--until", UNTIL).wait()
    whole, dice = segment.read_bytes(), random.Random(tail)
    kept = whole[: first + (len(whole) - first) * 2 // 3]
    lost = len(whole) - len(kept)
    tails = {"cut": kept, "zeros": kept + bytes(lost), "garbage": kept + dice.randbytes(lost)}
    segment.write_bytes(tails.get(tail, whole + dice.randbytes(999) * (tail == "longer")))
    if tail == "unfinished cut":
        (pair.folder / "journal" / "unfinished").write_bytes(whole[:50])
    run = pair.resume().wait()
    assert pair.outcome(run) == expected
    assert 10 <= resumed_after(run) <= UNTIL - (tail in tails)


@pytest.mark.parametrize("state", ["missing", "empty", "garbage"])
def test_lost_records_are_made_again(lab, state):
    pair = Pair(lab)
    expected = pair.outcome(pair.start().wait())
    results = pair.folder / "results.sqlite"
    results.unlink()
    if state != "missing":
        results.write_bytes(b"garbage" * 999 * (state == "garbage"))
    run = pair.resume().wait()
    assert (pair.outcome(run), resumed_after(run)) == (expected, -1)


def test_damage_before_the_tail_is_reported_and_left_alone(lab):
    pair = Pair(lab)
    pair.start().wait()
    (segment,) = pair.segments()
    damaged = bytearray(segment.read_bytes())
    damaged[100] ^= 1
    segment.write_bytes(damaged)
    pair.resume().wait(2).says("out/journal/00000001.segment: the journal is damaged at byte 32")
    assert segment.read_bytes() == damaged


def test_what_cannot_be_resumed_is_refused(lab):
    pair = Pair(lab)
    pair.resume().wait(2).says("out: it is not the folder of a run")
    pair.undisturbed()
    lab.tactus("resume", "undisturbed", "--json").wait(2).says("no journal", "journal = true")
    run = pair.start(b=[{"holds": 5}])
    lab.reached("b")
    lab.tactus("resume", "out", "--json").wait(2).says("the run is still going")
    lab.release("b")
    run.wait()
    pair.resume("--until", 10).wait(2).says("has reached 30 s already")
    for change in ("federation.seed=2", "measures.sync=now"):
        pair.resume("--set", change).wait(2).says("a run that has begun keeps this")
    assert query(pair.folder, "SELECT status FROM run") == [("until",)]


def test_it_may_be_resumed_as_an_rti_alone(lab):
    pair = Pair(lab, saves=True)
    expected = pair.undisturbed()
    pair.start("--set", "federation.until=10").wait()
    rti = pair.resume("--until", UNTIL, "--listen", "tcp://127.0.0.1:0")
    for join in [lab.join(name, rti.address) for name in "ab"]:
        join.wait()
    assert pair.outcome(rti.wait()) == expected


def test_real_time_does_not_wait_for_the_past(lab):
    """At this pace the past would take eight hours."""
    pair = Pair(lab)
    pair.start().wait()
    run = pair.resume("--until", UNTIL + 0.0001, "--set", "federation.realtime=0.001").wait()
    assert run["measures"]["a"] == sums(UNTIL)[-1]


WORKER = """
import json, sys
input()
print("{}", flush=True)
for request in map(json.loads, sys.stdin):
    if request["op"] != "stop":
        print(json.dumps({"value": request["arguments"][0] % 1000}), flush=True)
"""


@pytest.mark.parametrize("saves", [False, True])
def test_a_function_still_decides_the_stop(lab, saves):
    pair = Pair(lab, saves)
    lab.federation(stop=f"f(a.sum) == {sums(25)[-1] % 1000}")
    keys = {"name": "f", "kind": "stdio", "command": [sys.executable, "-ISc", WORKER]}
    with lab.file.open("a") as file:
        file.write("[[function]]\n" + "".join(f"{k} = {toml(v)}\n" for k, v in keys.items()))
    expected = pair.undisturbed()
    pair.start("--set", "federation.until=10").wait()
    run = pair.resume("--until", UNTIL).wait()
    assert (run.ending, pair.outcome(run)) == (("stopped", 25), expected)
    lab.tactus("replay", "out", "f", "--json").wait(2).says("is a [[function]]")


@pytest.mark.parametrize("saves", [False, True])
def test_a_retrospective_finish_follows_a_resumed_run(lab, saves):
    pair = Pair(lab, saves)
    lab.federation(stop=f"a.sum == {sums(25)[-1]}")
    expected = pair.undisturbed()
    pair.start(*sets({"federation.until": 10, "stop.finish": "retrospective"})).wait()
    for _ in range(2):
        assert pair.outcome(pair.resume("--until", UNTIL).wait()) == expected


def test_a_full_disk_fails_the_run_and_leaves_it_resumable(lab):
    values = {"federation.until": 12, "phold.params.remote": 1, "phold.checkpoint": "false"}
    expected = lab.run(*sets(values), file=bundled("phold")).answer
    room = (5_000_000, 5_000_000)
    run = lab.start(
        *sets(values | {"federation.journal": "true"}),
        *("--out", "out"),
        file=bundled("phold"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, room),
    )
    run.wait(1).says("cannot write", "journal/00000001.segment")
    run = lab.tactus("resume", "out", "--json").wait()
    assert run.answer == expected
    assert 0 < resumed_after(run) < 12


def test_checkpoints_keep_the_journal_small(lab):
    values = {"federation.journal": "true", "federation.checkpoint_period": "1 ms"}
    values |= {"phold.params.entities": 16, "phold.params.initial_events": 4}
    run = lab.start(
        *sets(values | {"federation.until": 1e9}), "--out", "out", file=bundled("phold")
    )
    journal = lab.folder / "out" / "journal"
    wait_until(lambda: any(int(each.stem) > 60 for each in journal.glob("*.segment")), "cuts")
    run.popen.send_signal(signal.SIGINT)
    end = run.wait(130)["time"] + 1
    *cut, _, _ = sorted(journal.glob("*.segment"))
    assert len(cut) <= 4
    assert sum(each.stat().st_size for each in cut) < 20_000
    values = values | {"federation.journal": "false", "federation.until": end}
    expected = lab.run(*sets(values), file=bundled("phold")).answer
    assert lab.tactus("resume", "out", "--json", "--until", end).wait().answer == expected


def test_a_journal_of_format_1_opens_anywhere(lab):
    """Its federation's folder does not exist, so `count.py` is sought in the current one."""
    shutil.copytree(HERE / "fixtures" / "journal-1", lab.folder, dirs_exist_ok=True)
    assert lab.tactus("replay", "run", "plain", "--json").wait()["time"] == 5
    run = lab.tactus("resume", "run", "--json", "--until", 8).wait()
    assert "so the current one takes its place" in run.stderr
    assert (resumed_after(run), run["measures"]) == (5, {"saver": 36, "plain": 84})


def test_the_session_of_the_manual(lab):
    (lab.folder / "federates").symlink_to(ROOT / "federates")
    for line in blocks("docs/recovery.md", "sh")[0].splitlines():
        run = lab.tactus(*shlex.split(line)[1:]).wait()
    assert run.stdout == blocks("docs/recovery.md", "text")[0]


@pytest.mark.parametrize("plan", [{"dies": "start"}, {"strays": 7}])
def test_a_resume_that_does_not_catch_up_leaves_the_old_result_and_settings(lab, plan):
    pair = Pair(lab)
    pair.start().wait()
    tables = ("run", "measures", "stats", "records")
    before = [query(pair.folder, f"SELECT * FROM {table}") for table in tables]
    pair.resume("--until", 40, b=[plan]).wait(1)
    assert [query(pair.folder, f"SELECT * FROM {table}") for table in tables] == before
    assert pair.resume().wait().ending == ("until", UNTIL)


def test_a_run_that_is_interrupted_while_it_catches_up_gives_no_digest(lab):
    pair = Pair(lab)
    pair.start().wait()
    run = pair.resume("--until", 40, b=[{"holds": 10}])
    lab.reached("b")
    os.kill(run.pid, signal.SIGINT)
    run.wait(128 + signal.SIGINT)
    assert "digest" not in run.json
    assert any("had not caught up" in warning for warning in run["warnings"])

"""`tactus status` and the advice name the cause that a test has planted."""

import os
import re
import signal

import pytest
from chain import UNDONE, Chain
from containers import result_in
from harness import sets, wait_until
from observed import RELAY, ask, await_state, states, stuck_chain

CHAIN = ["last", "second", "first", "source"]


def await_chain(lab, *words):
    def settled():
        status = ask(lab, "status", *words)
        return list(states(status).values()).count("waiting") == 3 and status

    lab.reached("source")
    return wait_until(settled, "the others to wait")


@pytest.mark.parametrize(
    "sync", ["sequential", "stepped", "lookahead", "null-messages", "timewarp"]
)
def test_a_stuck_federate_three_links_upstream_is_named(lab, sync):
    stuck_chain(lab, sync=sync)
    run = lab.start()
    status = await_chain(lab)
    assert [link["name"] for link in status["chain"]] == CHAIN
    assert '"source" holds the run: it has been computing' in status["chain"][-1]["text"]
    assert status["waiting_for"] == 'federate "source" to finish computing'
    lab.release("source")
    assert run.wait().ending == ("until", 50)


def test_a_federate_that_has_left_is_told_of_and_not_waited_for(lab):
    stuck_chain(lab, sync="lookahead")
    lab.native("gone", "ticker", "resign")
    run = lab.start()
    lab.reached("source")
    wait_until(lambda: states(ask(lab, "status"))["gone"] == "resigned", "it to resign")
    lab.release("source")
    assert run.wait().ending == ("until", 50)


def test_the_table_has_each_federate_and_then_the_chain(lab):
    stuck_chain(lab, sync="lookahead")
    run = lab.start("--out", "out")
    await_chain(lab, "out")
    head, table, chain = lab.tactus("status", "out").wait().stdout.split("\n\n")
    assert re.match(r"test is running at [0-3] s of 50 s\.", head)
    rows = {row.split()[0]: row.split()[1:] for row in table.splitlines()}
    assert rows["federate"][:5] == ["state", "for", "time", "next", "lookahead"]
    (state, _, _, time, next_time, lookahead, _, _, awaited) = rows["second"]
    assert (state, lookahead, awaited) == ("waiting", "1", "first")
    assert int(next_time) == int(time) + 1 <= 5
    assert [line.split('"')[1] for line in chain.splitlines()] == CHAIN
    lab.release("source")
    run.wait()
    assert "no run is going on" in lab.tactus("status", "out").wait(2).stderr


def test_run_prints_the_chain_after_10_s_of_standstill(lab):
    stuck_chain(lab)
    run = lab.start()
    assert run.await_line("Time has stood still at ").endswith("for 10 s:")
    run.await_line('  "source" holds the run')
    assert [line.split('"')[1] for line in run.stderr.splitlines() if line[:3] == '  "'] == CHAIN
    lab.release("source")
    run.wait()


def test_queues_count_what_waits_in_a_federate_and_what_is_on_its_way(lab):
    far = {"publish": [{"topic": "x", "delay": 100}] * 7}
    lab.stdio("a", {"next": 1}, far)
    lab.stdio("b", on_step="time == 5 and hold(name)", step=1, inputs={"x": "a.x"})
    lab.federation(until=9, sync="sequential")
    run = lab.start()
    lab.reached("b")
    b = ask(lab, "status")["federates"][1]
    assert (b["queued"], b["inbound"]) == (7, 0)
    # It may have gone on since its last report. Start-up is a call too.
    assert b["time"] + 1 == b["next"] == b["calls"] - 1 <= 5
    lab.release("b")
    run.wait()


def test_one_that_has_not_joined_is_named_and_keys_guard_the_status(lab):
    lab.stdio("a"), lab.stdio("b")
    lab.tactus("keys", lab.file, "--out", "keys").wait()
    rti = lab.rti("--keys", "keys", "--out", "out")
    a = lab.join("a", rti.address, "--keys", "keys")
    expected = {"a": "waiting", "b": "absent"}
    wait_until(lambda: states(ask(lab, "status", "out")) == expected, "a to join")
    by_address = ("status", "--rti", rti.address)
    assert [link["name"] for link in ask(lab, *by_address, "--keys", "keys")["chain"]] == ["a", "b"]
    assert "asks for a key" in lab.tactus(*by_address).wait(1).stderr
    assert "federate-a" in lab.tactus(*by_address, "--keys", "keys/federate-a.key").wait(2).stderr
    lab.join("b", rti.address, "--keys", "keys").wait()
    rti.wait(), a.wait()


def test_only_the_owner_of_a_run_can_steer_it_and_a_killed_run_is_not_found(lab):
    stuck_chain(lab, transport="tcp")
    runs = [lab.start("--out", f"runs/{name}") for name in ("one", "two")]
    for name in ("one", "two"):
        wait_until((lab.folder / "runs" / name / "contact").exists, "the run")
    contact = lab.folder / "runs" / "one" / "contact"
    assert contact.stat().st_mode & 0o77 == 0
    address = contact.read_text().splitlines()[1]
    assert "not started for this run" in lab.tactus("stop", "--rti", address).wait(1).stderr
    assert "runs/one, runs/two" in lab.tactus("status").wait(2).stderr
    os.kill(runs[0].pid, signal.SIGKILL)
    runs[0].wait(-signal.SIGKILL)
    await_state(lab, "running")
    lab.release("source")
    runs[1].wait()
    lab.await_no_process()


def ring(lab, names, lookaheads, on_step):
    for place, name in enumerate(names):
        inputs = {"x": f"{names[place - 1]}.x"}
        lab.stdio(name, on_step=on_step, step=1, lookahead=lookaheads[place], inputs=inputs)


@pytest.mark.parametrize("sync", ["stepped", "lookahead", "timewarp"])
def test_the_advice_names_a_slow_federate(lab, sync):
    ring(lab, "abcd", [1] * 4, f"name == 'c' and sleep(0.1)\n{RELAY}")
    lab.federation(until=14)
    run = lab.tactus("run", lab.file, "--sync", sync, "--out", "out").wait()
    assert '"c" limits the run: it computes for' in run.stdout
    assert 'The critical path runs through "c"' in run.stdout
    profile = result_in(lab.folder / "out")["profile"]
    slow, *others = profile["federates"]
    assert slow["name"] == "c" and slow["computing"] * profile["seconds"] >= 1.3
    assert all(each["waiting"] > slow["waiting"] for each in others)
    assert profile["best_speedup"] == pytest.approx(1 / slow["computing"], rel=0.01)


@pytest.mark.parametrize("sync", ["yawns", "lookahead", "stepped", "null-messages", "timewarp"])
def test_the_advice_names_the_one_small_lookahead(lab, sync):
    # Each reads both others. Only `b` and `c` are close, and `c` is the closer.
    for name in "abc":
        inputs = {"x": [f"{other}.x" for other in "abc" if other != name]}
        lab.native(name, "ticker", "tick", {"at": 1e9}, inputs=inputs, lookahead=1000)
    links = sets({"link.b.c.lookahead": 2, "link.c.b.lookahead": 1})
    lab.federation(until=6000)
    profile = lab.run(*links, sync=sync)["profile"]
    link = profile["limiting_link"]
    assert (link["from"], link["to"], link["lookahead"]) == ("c", "b", 1)
    (receiver,) = (each for each in profile["federates"] if each["name"] == "b")
    assert link["blocked"] <= receiver["waiting"] + 0.002
    assert link["to_blame"] == any(line.startswith("The link from") for line in profile["advice"])


@pytest.mark.parametrize("sync", ["yawns", "lookahead"])
def test_the_advice_spares_a_smaller_lookahead_that_is_seldom_met(lab, sync):
    for name, other in ("pq", "qp"):
        lab.native(name, "ticker", "tick", {"at": 1e9}, inputs={"x": f"{other}.x"}, lookahead=1)
    for name, other in ("xy", "yx"):
        params = {"at": 1e9, "stride": 10_000}
        lab.native(name, "ticker", "tick", params, inputs={"x": f"{other}.x"}, lookahead=0.1)
    lab.federation(until=50_000)
    link = lab.run(sync=sync)["profile"]["limiting_link"]
    assert ({link["from"], link["to"]}, link["lookahead"]) == ({"p", "q"}, 1)


def test_a_link_does_not_block_one_that_computes_or_has_finished(lab):
    # Each of the pair computes for 2 s, side by side between barriers. The run lasts twice as long.
    ring(lab, "pq", [1, 1], f"time in (1, 2) and sleep(1)\n{RELAY}")
    lab.stdio("r", on_step="time == 1 and sleep(4)", step=1, sync="lookahead")
    lab.federation(until=3, sync="yawns")
    profile = lab.run()["profile"]
    assert profile["limiting_link"]["blocked"] * profile["seconds"] < 1


def test_the_advice_counts_work_that_is_rolled_back(lab):
    Chain(lab, "stdio")
    shares = {each["name"]: each for each in lab.run(sync="timewarp")["profile"]["federates"]}
    assert shares["late"]["rolled_back"] == 0
    for each in shares.values():
        assert each["computing"] + each["rolled_back"] + each["waiting"] == pytest.approx(
            1, abs=0.002
        )
    head = shares["head"]
    # It makes 22 calls that stand, with its start-up and the straggler's.
    share = UNDONE / (UNDONE + 22)
    assert head["rolled_back"] == pytest.approx(share * (1 - head["waiting"]), abs=0.002)
    assert "profile" not in lab.run("--no-profile", sync="timewarp").json


def test_the_advice_of_a_stopped_run_names_the_one_that_was_stuck(lab):
    stuck_chain(lab)
    run = lab.start()
    await_chain(lab)
    wait_until(lambda: ask(lab, "status")["standstill_seconds"] > 3, "3 s of standstill")
    lab.tactus("stop").wait()
    assert '"source" limits the run: it computes' in " ".join(run.wait()["profile"]["advice"])

"""Pausing, stepping, watching and breaking change no answer."""

import itertools
import time

import pytest
import python_federates
from harness import ALL_PROTOCOLS, bundled, sets, wait_until
from observed import RELAY, ask, await_state, json_lines, states, stuck_chain
from pair import Pair, sums
from test_hla_runs import plant  # noqa: F401

PHOLD = sets({"phold.params.entities": 32, "federation.until": 3})


@pytest.mark.parametrize("sync", [*ALL_PROTOCOLS, "auto"])
def test_a_break_is_at_the_instant_of_a_stop_and_nobody_is_past_it(lab, sync):
    file, condition = bundled("phold"), "sum(node.events) >= 200"
    instant = lab.run(*PHOLD, "--set", f"stop.when={condition}", file=file)["time"]
    expected = lab.run(*PHOLD, file=file).answer
    run = lab.start(*PHOLD, "--sync", sync, "--break", condition, "--out", "out", file=file)
    assert run.await_line("Paused at ").startswith(f'{instant} s, where "{condition}" holds')
    status = ask(lab, "status", "out")
    assert (status["state"], status["time"], status["holding"]) == ("paused", instant, [condition])
    assert max(each["time"] for each in status["federates"]) == instant
    later = ask(lab, "step", "out")["time"]
    assert instant < later < instant + 0.1
    assert ask(lab, "step", "out", "--by", "1 s")["time"] == pytest.approx(later + 1)
    ask(lab, "continue", "out")
    assert run.wait().answer == expected


def test_breaks_come_in_order_also_between_calls_and_at_the_last_instant(lab):
    lab.stdio("a", on_step=RELAY, step=1)
    lab.federation(until=5)
    breaks = ("a.x == 5", "now >= 2.5", "a.x >= 1", "a.x > 0", "a.x > 5")
    run = lab.start(*(word for each in breaks for word in ("--break", each)))
    for instant, holding, calls in (
        (1, ["a.x >= 1", "a.x > 0"], 2),
        (2.5, [breaks[1]], 3),
        (5, [breaks[0]], 6),
    ):
        run.await_line(f"Paused at {instant} s")
        assert (ask(lab, "status")["holding"], len(lab.steps("a"))) == (holding, calls)
        ask(lab, "continue")
    assert run.wait().ending == ("until", 5)


def test_a_stop_at_the_same_instant_wins_and_many_runs_never_pause(lab):
    lab.stdio("a", on_step=RELAY, step=1)
    lab.federation(stop="a.x >= 3")
    assert lab.run("--break", "a.x >= 3").ending == ("stopped", 3)
    lab.run("--replications", 2, "--set", "stop.pause=a.x >= 1")
    lab.tactus("verify", lab.file, "--set", "stop.pause=a.x >= 1").wait()
    lab.run("--break", "a.x >", status=2).says("--break: the condition to pause at")
    lab.run("--break", "b.x > 1", status=2).says("--break", '"b"')


def test_a_pause_waits_for_the_call(lab, sync):
    stuck_chain(lab, sync=sync)
    run = lab.start()
    lab.reached("source")
    pause = lab.tactus("pause")
    await_state(lab, "pausing")
    lab.release("source")
    assert pause.wait().stdout.startswith("test is paused at ")
    wait_until(lambda: set(states(ask(lab, "status")).values()) == {"paused"}, "all to rest")
    assert "not a time" in lab.tactus("step", "--by", "soon").wait(2).stderr
    assert lab.tactus("step", "--by", 1000).wait().stdout == "The run has ended.\n"
    assert run.wait().answer == lab.run().answer


def test_a_pause_is_no_stall_and_real_time_does_not_count_it(lab):
    lab.stdio("a", on_step=RELAY, step=0.5)
    lab.federation(until=1, realtime=1, stall_timeout=2)
    run = lab.start("--break", "true")
    run.await_line("Paused at 0 s")
    wait_until(lambda: ask(lab, "status")["standstill_seconds"] > 2.5, "the stall_timeout")
    began = time.monotonic()
    ask(lab, "continue")
    run.wait()
    assert time.monotonic() - began > 0.5


def test_stop_gives_the_result_of_a_run_up_to_there_which_can_be_resumed(lab, sync):
    Pair(lab, saves=True)
    whole, part = lab.run().answer, lab.run("--set", "federation.until=12").answer
    run = lab.start("--sync", sync, "--break", f"a.sum == {sums(12)[12]}", "--out", "out")
    run.await_line("Paused at 12 s")
    assert lab.tactus("stop", "out").wait().stdout == "The run has ended.\n"
    assert (run.wait().ending, run.answer[1:]) == (("interrupted", 12), part[1:])
    assert lab.tactus("resume", "out", "--json").wait().answer == whole


def test_pausing_often_changes_nothing(lab, sync):
    words = sets({"phold.params.entities": 64, "phold.params.work": 2e-5, "federation.until": 30})
    expected = lab.run(*words, "--set", "phold.params.work=0", file=bundled("phold")).answer
    run = lab.start(*words, "--sync", sync, "--break", "true", "--trace", file=bundled("phold"))
    run.await_line("Paused at 0 s")
    verbs = itertools.cycle(["continue", "pause", "step"])
    while lab.tactus(next(verbs)).popen.wait() == 0 and run.running():
        pass
    assert run.wait().answer == expected


def test_hla_programs_pause_too(lab, plant):  # noqa: F811
    plant("a", tanks=2, rate=1, watch=1)
    plant("b", tanks=1, rate=10, step=3, watch=1)
    lab.federation(until=60, measures={"area": "integral(sum(Tank.Level))"})
    expected = lab.run().answer
    run = lab.start("--break", "now >= 20")
    run.await_line("Paused at 20 s")
    assert ask(lab, "step", "--by", 10)["time"] == 30
    ask(lab, "continue")
    assert run.wait().answer == expected


def test_watch_prints_what_is_committed_up_to_the_stop_and_through_a_restart(lab, sync):
    pair = Pair(lab, saves=True, restart=1)
    lab.federation(stop="now >= 20")
    expected = lab.run().answer
    pair.plan(b=[{"dies": 10}])
    run = lab.start("--sync", sync, "--break", "now >= 2")
    run.await_line("Paused at 2 s")
    watch, text = lab.tactus("watch", "b.x", "--json"), lab.tactus("watch", "a.x")
    watch.await_line("Watching"), text.await_line("Watching")
    ask(lab, "continue")
    assert run.wait().answer == expected
    wanted = [{"time": t, "from": "b", "topic": "x", "value": sums(20)[t]} for t in range(3, 21)]
    assert json_lines(watch.wait()) == wanted
    assert text.wait().stdout.splitlines()[0] == f"3 s  a  {sums(3)[3]}"


def test_watch_needs_no_subscriber_and_names_a_mistake(lab):
    values = [0, "<b>\x1b[2J", [1, 2.5], {"k": None}, True]
    lab.stdio(
        "a",
        {"declare": {"level": ""}},
        f"return publish('level', {values}[int(time)])",
        step=1,
        count=2,
    )
    lab.federation(until=4)
    run = lab.start("--break", "true")
    run.await_line("Paused at 0 s")
    assert 'Did you mean "level"?' in lab.tactus("watch", "a.levle").wait(2).stderr
    assert "FEDERATE.TOPIC" in lab.tactus("watch", "a").wait(2).stderr
    watch = lab.tactus("watch", "a[1].level", "--json")
    watch.await_line("Watching")
    ask(lab, "continue")
    run.wait()
    assert [(each["from"], each["value"]) for each in json_lines(watch.wait())] == [
        ("a[1]", value) for value in values[1:]
    ]


def test_an_order_tells_that_the_run_has_failed(lab):
    lab.stdio("a", on_step="time == 2 and sys.exit(3)", step=1)
    lab.federation(until=5)
    run = lab.start("--break", "true")
    run.await_line("Paused at 0 s")
    step = lab.tactus("step", "--by", 4, "--json").wait(1)
    assert (step["state"], step["status"]) == ("ended", "failed")
    assert step["error"] == run.wait(1)["error"]


@python_federates.needs_package
def test_a_run_whose_programs_linger_is_no_longer_going_on(lab):
    source = """
        import pathlib, time
        with tactus.Federate.join() as federate:
            while federate.advance_by(1):
                pass
        while not pathlib.Path("go").exists():
            time.sleep(0.01)
        """
    python_federates.federate(lab, "a", source)
    lab.federation(until=2, exit_timeout=60)
    run = lab.start("--out", "out")
    contact = lab.folder / "out" / "contact"
    wait_until(lambda: contact.exists() and contact.stat().st_size == 0, "the end")
    assert "no run is going on" in lab.tactus("status", "out").wait(2).stderr
    (lab.folder / "go").touch()
    run.wait()


def test_a_sweep_tells_of_a_run_that_was_stopped(lab):
    lab.stdio("a", on_step="time == 1 and hold(name)", step=1)
    lab.federation(until=2)
    sweep = lab.start("--replications", 2, "--jobs", 1)
    lab.reached("a")
    stop = lab.tactus("stop")
    await_state(lab, "ending")
    lab.release("a")
    stop.wait()
    assert "run 1: it was stopped, and the summary leaves it out" in sweep.wait().stderr

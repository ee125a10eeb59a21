"""`stall_timeout`, and the waits and hold-ups that must not be taken for a stall or a death."""

import contextlib
import os
import signal

import pytest
from harness import TRANSPORTS, wait_until
from python_federates import federate, needs_package
from test_functions import describe
from test_hla_runs import FOM

STALL = 2  # Seconds. Where the run must not stall, a wait is longer than this, and a step far less.


def stalls(run, awaited):
    run.wait(1).says(f"no progress for the stall_timeout of {STALL} s")
    assert run["error"].split("It was waiting for ")[1].startswith(awaited)
    return run


def outlasts_the_timeout(process):
    with pytest.raises(AssertionError, match="waited"):
        process.wait(limit=1.25 * STALL)


def test_the_holder_is_named_and_not_who_waits_or_computes_ahead(lab, sync):
    lab.native("worker", "ticker", "compute")
    lab.native("waiter", "ticker", "tick", inputs={"x": "worker.x"})
    lab.stdio("ahead", {"next": 50}, 'hold("ahead")')
    lab.federation(until=100, stall_timeout=STALL)
    run = stalls(lab.start("--sync", sync), 'federate "worker" to finish computing')
    run.quotes("last words of worker")
    assert "waiter" not in run.stderr and "ahead" not in run["error"]


def test_one_that_keeps_working_ahead_does_not_hide_a_stall(lab):
    lab.stdio("stuck", {"next": 3}, 'hold("stuck")')
    lab.stdio("busy", on_step="sleep(0.01)", step=1)
    lab.federation(stall_timeout=STALL)
    stalls(lab.start("--sync", "lookahead"), 'federate "stuck" to finish').says("at 3 s")


@pytest.mark.parametrize("keys", [{}, {"joins": 2}], ids=["at the start", "late"])
def test_one_that_joins_and_never_declares(lab, keys):
    lab.native("worker", "ticker", "compute", {"at": -1}, **keys)
    lab.native("other", "ticker", "tick")
    lab.federation(until=5, stall_timeout=STALL)
    stalls(lab.start(), 'federate "worker" to start').quotes("last words of worker")


def test_one_that_never_finishes_after_the_end(lab):
    lab.native("worker", "ticker", "compute")
    lab.stdio("judge", {"next": 1}, 'after("worker")\nreturn {"set": {"enough": True}}')
    lab.federation(stop="judge.enough", stall_timeout=STALL)
    run = stalls(lab.start("--sync", "lookahead"), 'federate "worker" to finish on_commit')
    run.says("after its last instant")


def test_a_function_that_never_answers(lab):
    describe(lab, '{"value": x < 5 or __import__("time").sleep(600)}', "f(a.t) < 0")
    run = lab.start("--set", f"federation.stall_timeout={STALL}")
    stalls(run, 'function "f" to answer')


@needs_package
def test_a_speculative_call_that_never_returns(lab):
    source = """
        with tactus.Federate.join() as federate:
            x = federate.input("x")
            while federate.advance_by(1):
                if federate.now() == 3 and not x.has_value(): hold("unfed")
        """
    federate(lab, "forked", source, rollback="fork", inputs={"x": "source.x"})
    lab.stdio("source", {"next": 1}, 'after("unfed")\nreturn publish("x", 1.0)')
    lab.federation(until=5, stall_timeout=STALL)
    run = stalls(lab.start("--sync", "timewarp"), 'federate "forked" to finish computing')
    run.says("may be a speculative one")


@pytest.mark.parametrize(
    "setting", ["federation.seed=1", "federation.realtime=100", "stop.finish=retrospective"]
)
def test_an_hla_federate_that_never_advances(lab, setting):
    (lab.folder / "plant.xml").write_text(FOM)
    lab.federate("quick", command=[lab.program("hla"), "tanks=1"])
    lab.federate("slow", command=[lab.program("hla"), "stall=3"])
    lab.federation(fom=["plant.xml"], stop="sum(Tank.Level) < 0", stall_timeout=STALL)
    stalls(lab.start("--set", setting), 'HLA federate "slow" to advance')


@needs_package
def test_a_constrained_hla_federate_that_never_advances_in_a_paced_run(lab):
    (lab.folder / "plant.xml").write_text(FOM)
    lab.federate("quick", command=[lab.program("hla")])
    source = """
        from tactus import hla
        federate = hla.Federate.join("plant")
        federate.constrain()
        federate.advance_to(1)
        print("only listening", flush=True)
        while federate.wait(): pass
        """
    federate(lab, "deaf", source)
    lab.federation(fom=["plant.xml"], realtime=100, stall_timeout=STALL)
    stalls(lab.start(), 'HLA federate "deaf" to advance').quotes("only listening")


@pytest.mark.parametrize("many", [{"until": 7}, {"until": 0, "count": 8}], ids=["steps", "peers"])
def test_a_slow_run_is_no_stall(lab, many):
    lab.stdio("slow", on_step=f"sleep({STALL / 6})", step=1, count=many.get("count", 1))
    lab.federation(until=many["until"], stall_timeout=STALL)
    sync = "sequential" if "count" in many else "lookahead"
    assert lab.run(sync=sync).ending == ("until", many["until"])


def test_waiting_for_the_wall_clock_is_no_stall(lab):
    lab.stdio("rare", step=1.25 * STALL)
    lab.federation(until=1.25 * STALL, realtime=1, stall_timeout=STALL)
    assert lab.run()["status"] == "until"


@pytest.mark.parametrize("keys", [{}, {"joins": 2}], ids=["at the start", "late"])
def test_waiting_for_a_federate_to_join_is_no_stall(lab, keys):
    lab.native("first", "ticker", "tick")
    lab.native("second", "ticker", "tick", **keys)
    lab.federation(until=5, stall_timeout=STALL)
    rti = lab.rti()
    first = lab.join("first", rti.address)
    lab.reached("first-joined")
    outlasts_the_timeout(rti)
    lab.join("second", rti.address).wait()
    first.wait()
    assert rti.wait().ending == ("until", 5)


def test_catching_up_after_a_crash_is_no_stall(lab):
    step = """
        sleep(0.07)
        if time == 35 and not os.path.exists("crash.reached"):
            reach("crash")
            os._exit(1)
        """
    lab.stdio("frail", on_step=step, step=1, restart=1)
    lab.federation(until=36, journal=True, stall_timeout=STALL)
    run = lab.run()
    assert (run.ending, run["stats"]["restarts"]) == (("until", 36), 1)


def test_no_time_out_counts_while_the_rti_is_stopped(lab):
    lab.native("worker", "ticker", "compute", {"at": -1})
    lab.stdio("slow", 'hold("start")')
    lab.federation(until=5, stall_timeout=STALL, join_timeout=2 * STALL)
    run = lab.start()
    lab.reached("worker")
    lab.reached("start")
    os.kill(run.pid, signal.SIGSTOP)
    for _ in range(2):
        outlasts_the_timeout(run)
    os.kill(run.pid, signal.SIGCONT)
    lab.release("worker")
    lab.release("start")
    assert run.wait().ending == ("until", 5)


@contextlib.contextmanager
def full_pipe():
    """Yields an end on which a write blocks, and a function that waits for a process to exit."""
    outlet, inlet = os.pipe()
    for end in (outlet, inlet):
        os.set_blocking(end, False)
    with contextlib.suppress(BlockingIOError):
        while True:
            os.write(inlet, 4096 * b"\n")
    os.set_blocking(inlet, True)

    def drain(process):
        text = bytearray()

        def over():
            running = process.running()
            with contextlib.suppress(BlockingIOError):
                text.extend(os.read(outlet, 1 << 20))
            return not running

        wait_until(over, "the process to exit")
        return text.decode()

    yield inlet, drain
    os.close(outlet)
    os.close(inlet)


@pytest.mark.parametrize("transport", TRANSPORTS)
def test_an_rti_that_is_blocked_on_its_log_blames_nobody(lab, transport):
    lab.native("a", "ticker", "tick")
    lab.native("b", "ticker", "tick", inputs={"x": "a.x"})
    lab.federation(until=1000, transport=transport, stall_timeout=STALL, heartbeat_timeout=STALL)
    with full_pipe() as (inlet, drain):
        run = lab.start(stderr=inlet)
        lab.reached("b-joined")
        outlasts_the_timeout(run)
        assert "auto: " in drain(run)
    assert run.wait().ending == ("until", 1000)


def test_a_federate_that_is_blocked_on_its_log_is_not_dead(lab):
    lab.stdio("loud", on_step='reach("step")\nprint(100_000 * "x", file=sys.stderr)', step=1)
    lab.federation(until=2, heartbeat_timeout=STALL)
    rti = lab.rti()
    with full_pipe() as (inlet, drain):
        join = lab.tactus("join", lab.file, "loud", "--rti", rti.address, stderr=inlet)
        lab.reached("step")
        outlasts_the_timeout(rti)
        assert drain(join).count("x") >= 300_000
    assert (rti.wait().ending, join.wait().stdout) == (("until", 2), "")

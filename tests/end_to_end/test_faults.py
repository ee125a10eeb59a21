"""Whatever dies or is interrupted, the run ends in time, says why, and leaves nothing behind."""

import os
import signal

import pytest
from harness import DEADLINE, status_of, wait_until


def lockstep(lab, mode="compute", at=3):
    """Federate "worker" does its deed at `at`. "waiter" and "script" cannot go on without it."""
    lab.native("worker", "ticker", mode, {"at": at}, inputs={"x": "waiter.x"})
    lab.native("waiter", "ticker", "tick", inputs={"x": "worker.x"})
    lab.stdio("script", 'reach("script-joined")', inputs={"x": "worker.x"})


def everyone_in_place(lab):
    """Waits until the worker stands in its deed, and returns each program's process id."""
    others = {name: lab.reached(f"{name}-joined") for name in ("waiter", "script")}
    return others | {"worker": lab.reached("worker")}


def rti_and_joins(lab):
    rti = lab.rti()
    return rti, {name: lab.join(name, rti.address) for name in ("worker", "waiter", "script")}


@pytest.mark.parametrize("at", [-1, 3], ids=["starting", "running"])
@pytest.mark.parametrize(
    ("mode", "cause"),
    [("crash", "SIGSEGV"), ("exit_0", "exited with status 0"), ("exit_3", "exited with status 3")],
)
def test_a_federate_that_crashes_or_exits_early(lab, mode, cause, at):
    lockstep(lab, mode, at)
    result = lab.start().wait(1, DEADLINE).says('"worker"', cause)
    assert "| last words of worker" in result.stderr
    assert ("start-up" in result["error"]) == (at < 0)


@pytest.mark.parametrize("op", ["start", "on_step"])
@pytest.mark.parametrize(
    ("deed", "cause", "logged"),
    [
        ("1 / 0", "exited with status 1", "ZeroDivisionError"),
        ("sys.exit(0)", "exited with status 0", "before the run ended"),
        ("os.kill(os.getpid(), 9)", "SIGKILL", "SIGKILL"),
        ('os.close(1); hold("mute")', "status 1", "closed its output"),
    ],
)
def test_a_stdio_program_that_crashes_or_exits_early(lab, op, deed, cause, logged):
    lab.stdio("script", **{op: deed}, step=1)
    lab.native("other", "ticker", "tick", inputs={"x": "script.x"})
    assert logged in lab.start().wait(1, DEADLINE).says('"script"', cause).stderr


def test_a_program_that_exits_before_it_joins(lab):
    lab.federate("broken", command="echo no licence; exit 4")
    lab.native("other", "ticker", "tick")
    result = lab.start().wait(1, DEADLINE).says('"broken"', "status 4", "before it joined")
    assert "| no licence" in result.stderr


@pytest.mark.parametrize("kind", ["native", "stdio"])
def test_a_program_that_never_joins(lab, kind):
    lab.federate("absent", kind=kind, command="echo loading; sleep 600")
    lab.federation(join_timeout=2)
    result = lab.start().wait(1, 2 + DEADLINE).says('"absent"', "join_timeout")
    assert "| loading" in result.stderr


def test_a_federate_that_is_never_started_ends_those_that_were(lab):
    lockstep(lab)
    lab.federation(join_timeout=2)
    rti = lab.rti()
    join = lab.join("waiter", rti.address)
    worker = lab.by_hand(lab.program("ticker"), "worker", rti.address)
    rti.wait(1, 2 + DEADLINE).says('federate "script" did not join')
    for process in (join, worker):
        assert '"script" did not join' in process.wait(1, DEADLINE).stderr


@pytest.mark.parametrize("at", [-1, 3], ids=["starting", "running"])
@pytest.mark.parametrize("victim", ["worker", "waiter", "script"])
def test_a_federate_that_is_killed(lab, victim, at):
    lockstep(lab, at=at)
    run = lab.start()
    os.kill(everyone_in_place(lab)[victim], signal.SIGKILL)
    run.wait(1, DEADLINE).says(f'"{victim}"', "SIGKILL")


@pytest.mark.parametrize("victim", ["worker", "waiter", "script"])
def test_a_federate_that_is_killed_under_join(lab, victim):
    lockstep(lab)
    rti, joins = rti_and_joins(lab)
    os.kill(everyone_in_place(lab)[victim], signal.SIGKILL)
    lab.await_no_process()
    rti.wait(1).says(f'"{victim}"', "SIGKILL")
    for join in joins.values():
        assert rti["error"] in join.wait(1).stderr


@pytest.mark.parametrize("at", [-1, 3], ids=["starting", "running"])
def test_a_federate_that_was_started_by_hand_and_is_killed(lab, at):
    lab.native("worker", "ticker", "compute", {"at": at})
    lab.native("waiter", "ticker", "tick", inputs={"x": "worker.x"})
    rti = lab.rti()
    _, waiter = (lab.by_hand(lab.program("ticker"), n, rti.address) for n in ("worker", "waiter"))
    lab.reached("waiter-joined")
    os.kill(lab.reached("worker"), signal.SIGKILL)
    lab.await_no_process()
    rti.wait(1).says('"worker"', "closed its connection")
    assert '"worker"' in waiter.wait(1).stderr


@pytest.mark.parametrize("mode", ["compute", "stubborn"])
def test_a_killed_run_leaves_nothing(lab, mode):
    lockstep(lab, mode)
    run = lab.start()
    everyone_in_place(lab)
    os.kill(run.pid, signal.SIGKILL)
    lab.await_no_process()


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
@pytest.mark.parametrize("victim", ["tactus-keeper", "tactus-guard"])
def test_a_killed_keeper_or_guard(lab, victim, number):
    lockstep(lab, "stubborn")
    run = lab.start()
    everyone_in_place(lab)
    os.kill(lab.process_named(victim), number)
    run.wait(1, DEADLINE).says("the launcher's", number.name)


def test_a_federate_that_dies_inside_a_script_that_lives_on(lab):
    command = f"trap '' TERM; {lab.program('ticker')}; sleep 600"
    lab.federate("wrapped", command=command, params={"mode": "compute"})
    run = lab.start()
    os.kill(lab.reached("wrapped"), signal.SIGKILL)
    run.wait(1, DEADLINE).says('"wrapped"', "closed its connection")


@pytest.mark.parametrize("at", [-1, 3], ids=["starting", "running"])
def test_a_killed_rti(lab, at):
    lockstep(lab, at=at)
    rti = lab.rti()
    others = [lab.join(name, rti.address) for name in ("worker", "script")]
    others.append(lab.by_hand(lab.program("ticker"), "waiter", rti.address))
    everyone_in_place(lab)
    os.kill(rti.pid, signal.SIGKILL)
    lab.await_no_process()
    for process in others:
        assert f"lost the RTI at {rti.address}" in process.wait(1).stderr


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT])
def test_a_killed_or_interrupted_join(lab, number):
    lockstep(lab)
    rti, joins = rti_and_joins(lab)
    everyone_in_place(lab)
    os.kill(joins["worker"].pid, number)
    lab.await_no_process()
    rti.wait(1).says('"worker"')
    joins["worker"].wait(-number if number == signal.SIGKILL else 128 + number)
    assert '"worker"' in joins["waiter"].wait(1).stderr


def test_a_killed_keeper_under_join(lab):
    lab.native("worker", "ticker", "compute")
    rti = lab.rti()
    join = lab.join("worker", rti.address)
    lab.reached("worker")
    os.kill(lab.process_named("tactus-keeper"), signal.SIGKILL)
    lab.await_no_process()
    rti.wait(1).says('"worker"', "keeper")
    join.wait(1)


@pytest.mark.parametrize(("mode", "at"), [("compute", -1), ("stubborn", 3)])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_to_run_while_a_federate_computes(lab, number, mode, at):
    lockstep(lab, mode, at)
    run = lab.start()
    everyone_in_place(lab)
    os.killpg(run.pid, number)  # As a terminal does.
    assert run.wait(128 + number, DEADLINE)["status"] == "interrupted"


def test_ctrl_c_reports_the_answer_so_far(lab, sync):
    lab.native("worker", "ticker", "tick", inputs={"x": "script.x"}, lookahead=1)
    body = 'if time == 50: reach("under-way")\nreturn publish("x", time)'
    lab.stdio("script", on_step=body, inputs={"x": "worker.x"}, lookahead=1)
    lab.federation(measures={"x": "worker.x"})
    run = lab.start("--sync", sync)
    lab.reached("under-way")
    os.killpg(run.pid, signal.SIGINT)
    assert run.wait(130, DEADLINE)["status"] == "interrupted"
    assert lab.requests("script")[-1] == {"op": "stop", "time": run["time"]}
    assert run.answer[1:] == lab.run("--set", f"federation.until={run['time']}").answer[1:]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_to_the_rti(lab, number):
    lockstep(lab)
    rti, joins = rti_and_joins(lab)
    everyone_in_place(lab)
    os.kill(rti.pid, number)
    lab.await_no_process()
    assert rti.wait(128 + number)["status"] == "interrupted"
    for join in joins.values():
        assert "interrupted" in join.wait(1).stderr


def test_ctrl_c_while_the_rti_or_join_waits_for_the_other(lab):
    lockstep(lab)
    rti, join = lab.rti(), lab.join("worker", lab.reserve_address())
    rti.await_line("Listening at")
    join.await_line("Waiting for the RTI")
    for process in (rti, join):
        os.killpg(process.pid, signal.SIGINT)
        process.wait(130, DEADLINE)
    assert rti["status"] == "interrupted"


def test_ctrl_c_during_verify(lab):
    lockstep(lab)
    verify = lab.tactus("verify", lab.file, "--json")
    everyone_in_place(lab)
    os.killpg(verify.pid, signal.SIGINT)
    assert verify.wait(130, DEADLINE)["status"] == "interrupted"


def test_neither_a_long_computation_nor_a_debugger_is_taken_for_death(lab):
    lockstep(lab)
    lab.federation(until=5, join_timeout=2, exit_timeout=2)
    run = lab.start()
    stopped = [everyone_in_place(lab)[name] for name in ("waiter", "script")]
    for pid in stopped:
        os.kill(pid, signal.SIGSTOP)
    with pytest.raises(AssertionError, match="waited"):
        run.wait(limit=DEADLINE + 1)
    lab.release("worker")
    for pid in stopped:
        os.kill(pid, signal.SIGCONT)
    assert (run.wait().ending, run.complaints) == (("until", 5), "")


def test_nor_is_a_slow_start_up_or_a_stopped_rti(lab):
    lab.native("worker", "ticker", "compute", {"at": -1})
    lab.native("waiter", "ticker", "tick", inputs={"x": "worker.x"})
    lab.federation(until=5, join_timeout=2)
    run = lab.start()
    lab.reached("worker")
    lab.reached("waiter-joined")
    os.kill(run.pid, signal.SIGSTOP)
    with pytest.raises(AssertionError, match="waited"):
        run.wait(limit=2.5)
    os.kill(run.pid, signal.SIGCONT)
    lab.release("worker")
    assert (run.wait().ending, run.complaints) == (("until", 5), "")


@pytest.mark.parametrize("then", ["returns", "is interrupted", "is killed"])
def test_a_federate_that_still_computes_past_the_stop(lab, then):
    lockstep(lab)
    lab.stdio("judge", {"next": 1}, 'after("worker")\nreturn {"set": {"enough": True}}')
    lab.federation(stop="judge.enough", measures={"x": "worker.x"})
    run = lab.start("--sync", "lookahead")
    worker = lab.reached("worker")
    wait_until(lambda: '"stop"' in (lab.folder / "judge.requests").read_text(), "the stop")
    if then == "returns":
        assert '"worker"' in run.await_line("The run is over. Waiting for")
        lab.release("worker")
        assert (run.wait().ending, run["measures"]) == (("stopped", 1), {"x": 1})
    elif then == "is interrupted":
        os.kill(run.pid, signal.SIGINT)
        assert run.wait(130, DEADLINE)["measures"] == {"x": 1}
    else:
        os.kill(worker, signal.SIGKILL)
        run.wait(1, DEADLINE).says('"worker"', "SIGKILL")


def test_a_waiter_goes_on_at_once_when_another_resigns(lab, sync):
    lab.native("worker", "ticker", "resign_and_compute")
    lab.stdio("waiter", {"next": 100}, 'if time == 100: reach("far")', inputs={"x": "worker.x"})
    run = lab.start("--sync", sync)
    lab.reached("far")
    lab.release("worker")
    assert (run.wait().ending, run.stderr) == (("quiescent", 100), "")


def test_a_program_that_does_not_exit_after_the_run_is_ended_with_a_warning(lab):
    lab.native("worker", "ticker", "resign_and_compute")
    lab.federation(exit_timeout=0.2)
    (warning,) = lab.start().wait(0, DEADLINE)["warnings"]
    assert '"worker"' in warning
    assert "exit_timeout" in warning


def test_a_program_that_fails_after_it_has_resigned_is_a_warning(lab):
    lab.federate("a", kind="stdio", command="""read line; echo '{"done":true}'; exit 3""")
    (warning,) = lab.run()["warnings"]
    assert '"a" exited with status 3' in warning


def test_a_federates_own_children_are_ended_too(lab):
    lab.stdio("parent", 'os.system("setsid sleep 600 > /dev/null &")\nhold("parent")')
    run = lab.start()
    lab.reached("parent")
    wait_until(lambda: "sleep" in lab.processes().values(), "the daemon")
    daemon = lab.process_named("sleep")
    lab.release("parent")
    run.wait()
    assert not status_of(daemon)


@pytest.mark.parametrize("partner", [{"step": 1}, {}], ids=["goes on", "has no work"])
def test_a_program_that_returns_from_main_with_an_error_fails_the_run(lab, sync, partner):
    lab.native("quitter", "ticker", "return_3", {"at": 2})
    lab.stdio("partner", inputs={"x": "quitter.x"}, **partner)
    lab.run(sync=sync, status=1).says('"quitter"', "exited with status 3")


def test_the_same_holds_under_join(lab):
    lab.native("quitter", "ticker", "return_3", {"at": 2})
    rti = lab.rti()
    lab.join("quitter", rti.address).wait(1)
    rti.wait(1).says('"quitter"', "exited with status 3")


def test_a_long_standstill_names_its_cause_without_a_terminal(lab):
    lab.stdio("slow", on_step='hold("step")', step=1)
    lab.federation(until=0)
    run = lab.start()
    lab.reached("step")
    wait_until(lambda: 'waiting for federate "slow"' in run.stderr, "the notice", limit=30)
    lab.release("step")
    assert run.wait().ending == ("until", 0)

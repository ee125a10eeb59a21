"""`tactus replay` runs one federate alone against the journal."""

import fcntl
import os
import shutil
import signal
import termios

import pytest
from harness import bundled, sets
from pair import UNTIL, Pair, sums

needs_gdb = pytest.mark.skipif(not shutil.which("gdb"), reason="gdb is not installed")
GDB = "gdb -nx -q -iex 'set debuginfod enabled off'"


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_it_gets_the_same_calls_alone_and_the_folder_stays_as_it_is(lab, sync):
    pair = Pair(lab)
    pair.start("--sync", sync).wait()
    calls, before = lab.calls("b"), contents(pair.folder)
    assert pair.replay().wait().json == {"status": "agreed", "checkpoint": None, "time": UNTIL}
    assert (lab.calls("b"), contents(pair.folder)) == (calls, before)
    assert lab.requests("b")[-1] == {"op": "stop", "time": UNTIL}
    assert not (lab.folder / "a.lives").exists()


def test_its_output_shows(lab):
    lab.stdio("a", on_step="print('at', time)", step=1)
    lab.federation(until=2, journal=True)
    lab.run("--out", "out")
    run = lab.tactus("replay", "out", "a").wait()
    assert run.stderr == "Replaying from the start.\nat 0.0\nat 1.0\nat 2.0\n"
    assert run.stdout == '"a" agrees with the journal through 2 s.\n'


def test_the_first_difference_is_named(lab):
    pair = Pair(lab)
    pair.start().wait()
    run = pair.replay(b=[{"strays": 7}]).wait(1)
    assert run["status"] == "differed"
    assert 6 <= run["time"] < 7
    assert f"at 7 s: in the journal b sent {sums(7)[-1]}" in run["error"]


@pytest.mark.parametrize("saves", [False, True])
@pytest.mark.parametrize(
    ("plan", "phrase"),
    [
        ({"dies": 20, "signal": 14}, 'federate "b" was killed by signal 14 (SIGALRM)'),
        ({"errs": 20}, 'federate "b" failed at 20 s: the tank has burst'),
        ({"dies": 0}, "was killed by signal 9"),
        ({"dies": "start"}, "was killed by signal 9 (SIGKILL) during start-up"),
    ],
)
def test_a_crash_comes_again_until_it_is_mended(lab, saves, plan, phrase):
    pair = Pair(lab, saves)
    pair.start("--sync", "lookahead", b=[plan]).wait(1)
    pair.replay(b=[plan]).wait(1).says(phrase)
    assert pair.replay().wait()["status"] == "agreed"


@pytest.mark.parametrize(("keys", "end"), [({"joins": 9.5}, UNTIL), ({"params": {"ends": 12}}, 12)])
def test_one_that_came_late_or_went_early(lab, keys, end):
    pair = Pair(lab, **keys)
    pair.start().wait()
    calls = lab.calls("b")
    assert (pair.replay().wait()["time"], lab.calls("b")) == (end, calls)


def test_one_that_the_run_went_on_without(lab):
    pair = Pair(lab, optional=True)
    pair.start(b=[{"dies": 10}]).wait()
    pair.replay(b=[{"dies": 10}]).wait(1).says("was killed by signal 9")
    assert pair.replay().wait()["time"] < 10


def test_it_begins_at_the_checkpoint_for_which_the_journal_was_cut(lab):
    pair = Pair(lab, saves=True)
    pair.start("--set", "federation.realtime=100").wait()
    run = pair.replay().wait()
    assert (run["status"], run["time"]) == ("agreed", UNTIL)
    assert lab.steps("b")[0]["time"] == int(run["checkpoint"]) + 1


def test_ctrl_c_ends_it(lab):
    pair = Pair(lab)
    pair.start().wait()
    run = pair.replay(b=[{"holds": 5}])
    lab.reached("b")
    os.kill(run.pid, signal.SIGINT)
    assert run.wait(130)["status"] == "interrupted"


@pytest.fixture
def torus(lab):
    values = {"federation.journal": "true", "federation.until": 2000, "torus.count": 2}
    lab.run(*sets(values), "--out", "out", file=bundled("torus"))


@pytest.mark.usefixtures("torus")
def test_a_wrong_name_or_debugger_is_explained(lab):
    def replay(*words):
        return lab.tactus("replay", "out", "--json", *words)

    replay("torus").wait(2).says('Name one of "torus[0]" to "torus[1]"')
    replay("tours").wait(2).says('Did you mean "torus"?')
    replay("torus[0]", "--debugger", "./absent").wait(1).says("status 127", "before it joined")


@needs_gdb
def test_gdb_sees_the_crash_of_a_stdio_program(lab):
    pair = Pair(lab)
    plan = [{"dies": 20, "signal": signal.SIGSEGV}]
    pair.start(b=[{"dies": 20}]).wait(1)
    run = pair.replay("--debugger", f"{GDB} -batch -ex run -ex 'info inferiors' --args", b=plan)
    assert "received signal SIGSEGV" in run.wait(1).stderr
    assert "python" in run.stderr.split("Executable")[1]


@needs_gdb
@pytest.mark.usefixtures("torus")
def test_gdb_has_the_terminal_and_may_run_it_twice(lab, terminal):
    run = lab.tactus(
        *("replay", "out", "torus[1]", "--debugger", f"{GDB} --args"),
        *("--set", "federation.join_timeout=0.001"),
        stdin=terminal.device,
        stderr=terminal.device,
        preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        env={"TERM": "dumb"},
    )

    def press(keys, answer):
        os.write(terminal._screen, keys.encode())
        terminal.await_text(rf"(?s){answer}.*\(gdb\) $")

    press("", "")
    press("\x03", "Quit")
    press("set confirm off\nbreak main\nrun\n", "Breakpoint 1, ")
    press("delete\ncontinue\n", "the replay is at its end.*exited normally")
    press("run\n", "exited normally.*exited normally")
    os.write(terminal._screen, b"quit\n")
    assert run.wait().stdout == '"torus[1]" agrees with the journal through 2000 s.\n'

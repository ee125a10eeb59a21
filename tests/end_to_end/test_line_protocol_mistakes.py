"""A program that buffers its output or answers wrongly is told so. A slow one is left alone."""

import sys

import pytest
from harness import Lab, wait_until

UNFLUSHED = str(Lab.program("unflushed"))


def python(source):
    """With -I, Python ignores PYTHONUNBUFFERED."""
    return [sys.executable, "-IS", "-c", f"import json, os, sys, threading, time\n{source}"]


def each_line(body):
    return python(f"for line in sys.stdin:\n if 'stop' in line: break\n {body}")


def describe(lab, command, until=3):
    lab.federate("a", kind="stdio", command=command, step=1)
    lab.federation(until=until)


@pytest.mark.parametrize(
    "command",
    [
        pytest.param([UNFLUSHED], id="c"),
        pytest.param(each_line("print('{}')"), id="python"),
        pytest.param(["awk", '{ print "{}" }'], id="awk"),
        pytest.param("while read l; do echo {}; done | grep .", id="a filter"),
        pytest.param(f"cat | {UNFLUSHED}; echo done", id="a wrapper"),
        pytest.param(f"exec 3<&0; {UNFLUSHED} <&3 & wait", id="a job"),
        pytest.param(["timeout", "100", UNFLUSHED], id="timeout"),
        pytest.param(python("for _ in sys.stdin.readlines(): print({}, flush=True)"), id="all"),
        pytest.param(
            python(
                "t = threading.Thread(target=lambda: [print({}) for _ in sys.stdin])\nt.start()"
            ),
            id="a thread",
        ),
        *(
            pytest.param(
                python(
                    f"import select\np = {make}\nwhile [{wait}] and os.read(0, 999): print({{}})"
                ),
                id=name,
            )
            for name, make, wait in [
                ("select", "0", "select.select([0], [], [])"),
                ("poll", "select.poll(); p.register(0, 1)", "p.poll()"),
                ("epoll", "select.epoll(); p.register(0, 1)", "p.poll()"),
            ]
        ),
    ],
)
def test_an_answer_that_is_held_back(lab, command):
    describe(lab, command)
    lab.run(status=1).says('"a"', '"start"', "buffers its output", "flush", "reads all its input")


def test_buffering_that_starts_late_has_a_tag_and_does_not_count_past_the_stop(lab, sync):
    describe(lab, [UNFLUSHED, "3"])
    lab.run(sync=sync, status=1).says('"a"', "2 s", '"step"', "buffers its output")
    lab.stdio("judge", {"next": 1}, {"set": {"enough": True}})
    lab.federation(stop="judge.enough")
    result = lab.run(sync=sync)
    assert (result.ending, result.complaints) == (("stopped", 1), "")


@pytest.mark.parametrize(
    ("command", "phrases"),
    [
        ("while read l; do printf {}; done", ["no newline", "was: {}"]),
        ("while read l; do :; done", ["needs an answer"]),
        (["bash", "-c", "trap : EXIT; while read l; do :; done"], ["needs an answer"]),
        ("while read l; do echo ok; done", ["does not start with '{'", "was: ok"]),
        ("while read l; do echo {} >&2; done", ["on standard error"]),
        ('while read l; do echo "$l" >&2; done', ["needs an answer"]),
        ("while read l; do printf '> {}'; done", ["prompt"]),
        (python("while input('> '): print({}, flush=True)"), ["prompt", "was: > {}"]),
        (each_line("print(json.dumps({'next': 1}, indent=2), flush=True)"), ["all on one line"]),
        (each_line("print('{}\\n{\"next\":7}', flush=True)"), ["more answers", '{"next":7}']),
        (each_line("print({'next': 1}, flush=True)"), ["double quotes"]),
    ],
)
def test_a_wrong_way_to_answer(lab, command, phrases):
    describe(lab, command)
    lab.run(status=1).says('"a"', *phrases)


def test_a_spare_answer_to_the_last_request_is_a_warning(lab):
    describe(lab, "read l; echo {}; read l; printf '{}\\n{}\\n'; read l", until=0)
    result = lab.run()
    assert result["warnings"] and "more answers than it got requests" in result.stderr


def test_a_program_that_never_reads_may_answer_more_requests_than_a_pipe_holds(lab):
    # It leaves when its input is closed, which it sees without reading.
    loop = "import select\np = select.poll(); p.register(0, 0)\n"
    loop += "while not p.poll(0): print('{}\\n' * 20, end='', flush=True); time.sleep(0.001)"
    describe(lab, python(loop), until=3000)
    assert lab.run().ending == ("until", 3000)


def test_a_save_that_is_not_answered(lab):
    script = """while read l; do case $l in *save*) ;; *start*) echo '{"rollback":true}';;
                *) touch ahead.reached; echo {};; esac; done"""
    lab.federate("a", kind="stdio", command=script, step=1, inputs={"x": "b.x"})
    lab.stdio("b", {"next": 1}, 'return publish("x", 1)')
    lab.federation(until=3)
    lab.run(sync="timewarp", status=1).says('"a"', 'has not answered "save"')


def test_a_function_that_buffers(lab):
    lab.stdio("a", {"set": {"x": 1}})
    lab.federation(stop="f(a.x)")
    with lab.file.open("a") as file:
        file.write(f'[[function]]\nname = "f"\nkind = "stdio"\ncommand = ["{UNFLUSHED}"]\n')
    assert "buffers its output" in lab.run(status=1).stderr


# Each has a reader that waits for input while the answer is still to come.
WORK = "while [ ! -e work.released ]; do sleep 0.01; done; echo '{\"done\":true}'"
THREAD = """sys.stdin.readline()
threading.Thread(target=os.read, args=(0, 99), daemon=True).start()
%s
print('{"done":true}', flush=True)"""
SLOW = {
    "computes": python(THREAD % "while not os.path.exists('work.released'): os.sched_yield()"),
    "sleeps": python(THREAD % "while not os.path.exists('work.released'): time.sleep(0.5)"),
    "locks": python(
        THREAD % "while not os.path.exists('work.released'): threading.Event().wait(0.5)"
    ),
    "reads": python(THREAD % "os.read(os.open('fifo', os.O_RDWR), 1)"),
    "alarm": python(
        "import signal\nsys.stdin.readline()\nsignal.setitimer(0, 0.5, 0.5)\n"
        "signal.signal(14, lambda *_: os.path.exists('work.released') and "
        "os.execlp('echo', 'echo', json.dumps({'done': True})))\nos.read(0, 1)"
    ),
    "pipeline": f"cat | (read l; {WORK}; read l)",
    "job": f"read l; ({WORK}) & read l",
    "orphan": f"read l; ( ({WORK}) & ); read l",
}


def test_slow_programs_are_not_blamed_in_the_time_that_it_takes_to_blame_three_others(lab):
    lab.spawn("mkfifo", "fifo").wait()
    for name, command in SLOW.items():
        lab.federate(name, kind="stdio", command=command)
    slow = lab.start()
    wait_until(lambda: list(lab.processes().values()).count("tactus-stdio") == len(SLOW), "all")
    other = lab.folder / "other.toml"
    other.write_text(f'[[federate]]\nname = "a"\nkind = "stdio"\ncommand = ["{UNFLUSHED}"]\n')
    for _ in range(3):
        lab.run(file=other, status=1).says("buffers its output")
    assert slow.running(), slow.stderr
    lab.release("work")
    (lab.folder / "fifo").write_text("x")
    assert (slow.wait()["status"], slow.complaints) == ("quiescent", "")

"""Every kind of federate comes through a resume and a crash as if nothing had happened."""

import os
import shutil
import signal
import sys
from pathlib import Path

import fmus
import pytest
from harness import BUILD, HERE, ROOT, bundled, sets, status_of
from python_federates import ENVIRONMENT, federate, needs_package, printed, script

MIDDLE, END = 5, 10
some_protocols = pytest.mark.parametrize("sync", ["lookahead", "timewarp"])


def leave(lab, *names):
    for name in names:
        (lab.folder / name).touch()


def whole(lab, sync="lookahead"):
    lab.federation(sync=sync, journal=True)
    return lab.run("--out", "whole", *sets({"federation.until": END}))


def first_part(lab, status=0):
    """It ends with a checkpoint."""
    lab.federation(journal=True)
    return lab.run("--out", "parts", *sets({"federation.until": MIDDLE}), status=status)


def resume(lab):
    (lab.folder / "calls").unlink(missing_ok=True)
    return lab.tactus("resume", "parts", "--until", END, "--json", "--digest")


def first_call_after_resume_and_crash(lab, sync="lookahead"):
    """Compares with an undisturbed run. The program notes its calls, and crashes once if asked."""
    expected = whole(lab, sync)
    first_part(lab)
    leave(lab, "crash")
    result = resume(lab).wait()
    assert result.answer == expected.answer
    assert result["stats"]["restarts"] == 1
    told = [each for each in result.json.get("warnings", []) if "started again" not in each]
    assert told == expected.json.get("warnings", [])
    return min(map(float, (lab.folder / "calls").read_text().split()))


def feed(lab):
    """Returns the keys of an adder. What `early` sends is only remembered after the middle."""
    lab.stdio("early", {"publish": [{"topic": "x", "value": 100, "delay": 2}]}, {})
    lab.stdio("late", {"publish": [{"topic": "x", "value": 20, "delay": 8}]}, {})
    lab.stdio("sink", {}, {}, inputs={"total": "it.total", "hello": "it.hello"})
    lab.federation(measures={"total": "it.total", "hello": "it.hello"})
    last = {"from": "early.x", "initial": 1}
    inputs = {"last": last, "sum": {"from": ["early.x", "late.x"], "reduce": "sum"}}
    return {"inputs": inputs, "restart": 1}


def adder(lab, style="program", params=None, **keys):
    params = {"mode": "adder"} | (params or {}) if style == "program" else {}
    lab.federate("it", command=[lab.program("survivor"), style], params=params, **feed(lab), **keys)


@some_protocols
@pytest.mark.parametrize("style", ["program", "c"])
def test_a_program_that_can_roll_back_goes_on_from_its_checkpoint(lab, sync, style):
    adder(lab, style)
    assert first_call_after_resume_and_crash(lab, sync) == MIDDLE + 1


@pytest.mark.parametrize(
    "keys", [{"params": {"rolls_back": False}}, {"iterate": True}], ids=["no rollback", "iterate"]
)
def test_so_does_one_that_only_checkpoints_or_that_iterates(lab, keys):
    adder(lab, **keys)
    assert first_call_after_resume_and_crash(lab) == MIDDLE + 1


own_checkpoints = pytest.mark.parametrize(
    ("files", "first_call"),
    [(["no-rollback"], MIDDLE + 1), (["no-rollback", "declines"], 1), (["no-checkpoints"], 1)],
    ids=["only checkpoints", "declines", "only rollback"],
)


@own_checkpoints
def test_a_program_in_c_chooses_its_checkpoints(lab, files, first_call):
    adder(lab, "c")
    leave(lab, *files)
    assert first_call_after_resume_and_crash(lab) == first_call


@some_protocols
@pytest.mark.parametrize("keys", [{"checkpoint": False}, {"rollback": "fork"}], ids=["off", "fork"])
def test_a_program_with_no_checkpoints_is_replayed(lab, sync, keys):
    adder(lab, **keys)
    assert first_call_after_resume_and_crash(lab, sync) == 1


@some_protocols
def test_a_new_process_performs_all_the_actions_again(lab, sync):
    adder(lab, params={"writes": True})
    whole(lab, sync)
    expected = (lab.folder / "totals").read_text()
    assert len(expected.split()) == END
    shutil.rmtree(lab.folder / "whole")
    assert first_call_after_resume_and_crash(lab, sync) == 1
    assert (lab.folder / "totals").read_text() == expected


@pytest.mark.parametrize("style", ["program", "c"])
def test_an_error_in_save_or_restore_is_told_and_not_taken_for_a_crash(lab, style):
    adder(lab, style)
    lab.federation(sync="lookahead")
    leave(lab, "unsavable")
    first_part(lab, status=2).says('"it" cannot save a checkpoint: no ink', "checkpoint = false")
    (lab.folder / "unsavable").rename(lab.folder / "unreadable")
    shutil.rmtree(lab.folder / "parts")
    first_part(lab)
    resume(lab).wait(2).says('"it" cannot restore its checkpoint: no glasses')


def family(lab, command=None, **keys):
    keys = keys or {"params": {"mode": "family"}}
    command = command or [lab.program("survivor"), "model"]
    lab.federate("it", command=command, count=2, lookahead=1, restart=1, **keys)
    lab.stdio("sink", {}, {}, inputs={"hello": "it.hello"})
    lab.federation(measures={"score": "sum(child.score)", "ticks": "sum(parent.first)"})


@some_protocols
@pytest.mark.parametrize("way", ["members", "functions"])
def test_created_entities_and_timers_go_on_from_a_checkpoint(lab, sync, way):
    family(lab)
    leave(lab, way)
    assert first_call_after_resume_and_crash(lab, sync) > MIDDLE


def test_a_model_is_replayed_unless_all_its_types_checkpoint(lab):
    family(lab)
    leave(lab, "plain")
    assert first_call_after_resume_and_crash(lab) == 1


@pytest.mark.parametrize(
    ("change", "phrase"),
    [
        ("wider", "its type has changed from (48 bytes aligned to 8) to (56 bytes aligned to 8)"),
        ("swapped", 'its attribute "first" was 5 and comes back as 10'),
        ("functions", "from (list of uint64, int64, int64) to (its own text)"),
    ],
)
def test_a_changed_type_is_refused(lab, change, phrase):
    family(lab)
    first_part(lab)
    leave(lab, change)
    resume(lab).wait(2).says("cannot restore its checkpoint", phrase)


def test_an_entity_that_cannot_be_saved_is_named(lab):
    family(lab)
    leave(lab, "functions", "unsavable")
    first_part(lab, status=2).says("it.parent[", "cannot save a checkpoint: no ink")


@pytest.mark.parametrize(
    ("name", "middle"), [("phold", 5), ("torus", 2000), ("queues", 500), ("wargame", 50)]
)
def test_a_bundled_model_checkpoints(lab, name, middle):
    def run(folder, until):
        settings = sets({"federation.until": until, "federation.journal": "true"})
        return lab.run("--out", folder, *settings, file=bundled(name))

    assert run("parts", middle)["stats"]["checkpoints"] >= 1
    result = lab.tactus("resume", "parts", "--until", 2 * middle, "--json", "--digest").wait()
    assert result.answer == run("whole", 2 * middle).answer


NOTE_CALL = """
    def note_call(now):
        with open("calls", "a") as file: print(now, file=file)
        if now >= 7:
            try: os.unlink("crash")
            except FileNotFoundError: return
            os.kill(os.getpid(), 9)
"""

STDIO_ADDER = """
    note_call(time)
    first = not state
    state["total"] = state.get("total", 0) + sum(values) + time
    answer = publish("total", state["total"]) | ({"next": time + 3} if time % 3 == 1 else {})
    return answer | (publish("hello", 1) if first else {})
"""


@some_protocols
@pytest.mark.parametrize(("rollback", "first_call"), [(True, 7), (False, 1)])
def test_a_program_of_the_line_protocol(lab, sync, rollback, first_call):
    lab.stdio("it", {"rollback": rollback, "next": 1}, NOTE_CALL + STDIO_ADDER, **feed(lab))
    assert first_call_after_resume_and_crash(lab, sync) == first_call
    log = (lab.folder / "parts" / "logs" / "it.log").read_text()
    assert "was killed by signal 9 (SIGKILL) before the run ended" in log


PYTHON_ADDER = """
    state = {"total": 0}
    def restore(saved):
        if os.path.exists("unreadable"): raise ValueError("no glasses")
        state.update(saved)
    with tactus.Federate.join() as federate:
        if os.path.exists("no-checkpoints"): federate.enable_checkpoints(None, None)
        enable = federate.enable_rollback
        if os.path.exists("no-rollback"): enable = federate.enable_checkpoints
        enable(lambda: None if os.path.exists("declines") else state, restore)
        if os.path.exists("unpicklable"): state["function"] = lambda: None
        last, _ = federate.input("last"), federate.input("sum")
        hello, out = federate.output("hello"), federate.output("total")
        while federate.advance_by(1):
            note_call(federate.now())
            if state["total"] == 0: hello.publish(1)
            state["total"] += last.value() + federate.random().uniform()
            out.publish(state["total"])
"""


@needs_package
@some_protocols
def test_a_python_program(lab, sync):
    federate(lab, "it", NOTE_CALL + PYTHON_ADDER, **feed(lab))
    assert first_call_after_resume_and_crash(lab, sync) == MIDDLE + 1


@needs_package
@own_checkpoints
def test_a_python_program_chooses_its_checkpoints(lab, files, first_call):
    federate(lab, "it", NOTE_CALL + PYTHON_ADDER, **feed(lab))
    leave(lab, *files)
    assert first_call_after_resume_and_crash(lab) == first_call


@needs_package
def test_a_python_state_that_cannot_be_pickled_is_replayed(lab):
    federate(lab, "it", NOTE_CALL + PYTHON_ADDER, **feed(lab))
    leave(lab, "unpicklable")
    assert first_call_after_resume_and_crash(lab) == 1
    assert "cannot be pickled" in (lab.folder / "parts" / "logs" / "it.log").read_text()


@needs_package
def test_a_python_exception_in_restore_is_told(lab):
    federate(lab, "it", NOTE_CALL + PYTHON_ADDER, **feed(lab))
    first_part(lab)
    leave(lab, "unreadable")
    resume(lab).wait(2).says("cannot restore its checkpoint: ValueError: no glasses (it.py:")


PYTHON_FAMILY = """
    class Child:
        alarm, ticks, score = None, 0, 0
        def on_tick(self, value, context):
            note_call(context.now())
            self.score += context.random().below(1000) + 1000 * context.cancel(self.alarm)
            self.alarm = context.schedule("alarm", delay=2.5)
            self.ticks += 1
            if self.ticks < 4: context.schedule("tick", delay=1)
        def on_alarm(self, value, context):
            self.score -= 7 if context.cancel(self.alarm) else 3
    class Parent:
        def __init__(self, number): self.hello, self.first = hello, 0
        def start(self, context): context.schedule("tick", delay=1)
        def on_tick(self, value, context):
            self.first += 1
            context.publish(self.hello, context.create("child", "tick", delay=1.5))
            self.start(context)
    with tactus.Model.join() as model:
        hello = model.output("hello")
        model.entities("parent", 2, Parent).on("tick").attribute("first").checkpoint()
        children = model.entities("child", 0, lambda number: Child()).creatable()
        children.on("tick").on("alarm").attribute("score")
        children.checkpoint(vars, lambda child, saved: vars(child).update(saved))
        model.run()
"""


@needs_package
@some_protocols
def test_python_entities_keep_their_timers_and_topics(lab, sync):
    family(lab, script(lab, "it", NOTE_CALL + PYTHON_FAMILY), params={})
    assert first_call_after_resume_and_crash(lab, sync) > MIDDLE


@needs_package
def test_python_resumes_a_run(lab):
    adder(lab)
    expected = whole(lab)
    first_part(lab)
    source = f"print(tactus.resume('parts', until={END}).digest)"
    assert printed(lab, source).strip() == expected["digest"]


def through_a_kill(lab, program, at, outputs=()):
    """Kills an adapter from outside, while a stepped run is held. Compares results and files."""
    body = f"if time == {at} and os.path.exists('crash'): hold('now')"
    lab.stdio("holder", {}, body, step=at / 4)
    lab.federation(sync="sequential")
    expected = lab.run("--out", "whole")
    files = [(lab.folder / name).read_bytes() for name in outputs]
    leave(lab, "crash")
    run = lab.start("--out", "killed")
    lab.reached("now")
    named = [pid for pid, name in lab.processes().items() if name == program]
    (victim,) = (pid for pid in named if int(status_of(pid)["PPid"]) not in named)
    os.kill(victim, signal.SIGKILL)
    lab.release("now")
    assert run.wait().answer == expected.answer
    assert run["stats"]["restarts"] == 1
    assert [(lab.folder / name).read_bytes() for name in outputs] == files


def through_a_resume(lab, outputs=()):
    expected = whole(lab)
    files = [(lab.folder / name).read_bytes() for name in outputs]
    first_part(lab)
    assert resume(lab).wait().answer == expected.answer
    assert [(lab.folder / name).read_bytes() for name in outputs] == files


def play_and_record(lab):
    rows = "".join(f"{n / 2},{n * n}\n" for n in range(1, 4 * END))
    (lab.folder / "in.csv").write_text("time,x\n" + rows)
    lab.federate("player", kind="player", file="in.csv", restart=1)
    lab.federate("recorder", kind="recorder", file="out.csv", inputs={"x": "player.x"}, restart=1)


def recorded(lab):
    return [
        tuple(map(float, row.split(",")))
        for row in (lab.folder / "out.csv").read_text().split()[1:]
    ]


@pytest.mark.parametrize("victim", ["tactus-player", "tactus-recorder", None])
def test_no_row_is_doubled_or_missing(lab, victim):
    play_and_record(lab)
    if victim:
        lab.federation(until=END)
        through_a_kill(lab, victim, 4, ["out.csv"])
    else:
        through_a_resume(lab, ["out.csv"])
    assert recorded(lab) == [(n / 2, n * n) for n in range(1, 2 * END + 1)]


def add_fmu(lab, model, version, serializes):
    if model == "Clocks":  # The amount waits for its clock over the checkpoint.
        inputs = fmus.send(lab, {2: {"amount": 3}, 8: {"trigger": True}})
        fmus.listen(lab, "periodic", "sampled_at", "total", "rang_at")
    else:
        inputs = fmus.send(lab, {2: {"u": 3}, 8: {"u": 1}})
        fmus.listen(lab, "x", "y")
    abilities = {"can_serialize": serializes}
    fmus.add(lab, model, version, fmu=abilities, step=1, inputs=inputs, restart=1)


@fmus.needs_adapter
@pytest.mark.parametrize("serializes", [True, False])
@pytest.mark.parametrize(("model", "version"), [("Tank", 2), ("Tank", 3), ("Clocks", 3)])
def test_an_fmu_checkpoints_if_it_can_serialize_its_state(lab, model, version, serializes):
    add_fmu(lab, model, version, serializes)
    through_a_resume(lab)
    log = (lab.folder / "parts" / "logs" / "model.log").read_text()
    assert (f"deserialized at {MIDDLE}\n" in log) == serializes


@needs_package
@fmus.needs_adapter
def test_checkpoints_of_format_1_open(lab):
    """Those of C, of entities in C++ and in Python, and of an FMU, in a run that ended at 5 s."""
    shutil.copytree(HERE / "fixtures" / "checkpoints-1", lab.folder, dirs_exist_ok=True)
    (lab.folder / "survivor").symlink_to(lab.program("survivor"))
    fmus.pack(lab.folder / "model.fmu", fmus.contents("Tank", 3, can_serialize=True))
    leave(lab, "members")
    env = ENVIRONMENT | {"PATH": str(Path(sys.executable).parent)}
    expected = lab.run(*sets({"federation.until": END}), env=env).answer
    (lab.folder / "calls").unlink()
    words = ("resume", "run", "--until", END, "--json", "--digest")
    assert lab.tactus(*words, env=env).wait().answer == expected
    assert min(map(float, (lab.folder / "calls").read_text().split())) > MIDDLE
    assert f"deserialized at {MIDDLE}\n" in (lab.folder / "run" / "logs" / "model.log").read_text()


@fmus.needs_adapter
def test_an_fmu_is_restarted(lab):
    add_fmu(lab, "Tank", 3, True)
    lab.federation(until=END)
    through_a_kill(lab, "tactus-fmu", 4)


def needs(program):
    return pytest.mark.skipif(not (BUILD / "bin" / program).exists(), reason=f"no {program}")


@needs("tactus-spice")
@pytest.mark.parametrize("killed", [True, False])
def test_a_circuit_is_replayed(lab, killed):
    (lab.folder / "rc.cir").write_text("RC\nV1 in 0 PULSE(0 1 1)\nR1 in out 1k\nC1 out 0 3m\n")
    lab.federate("rc", kind="spice", file="rc.cir", step=0.5, restart=1)
    lab.stdio("sink", {}, {}, inputs={"out": "rc.out"})
    lab.federation(until=END, measures={"out": "rc.out"})
    through_a_kill(lab, "tactus-spice", 4) if killed else through_a_resume(lab)


@needs("tactus-sumo")
@pytest.mark.parametrize("killed", [True, False])
def test_sumo_is_replayed(lab, killed):
    file = ROOT / "federates" / "traffic" / "crossing.sumocfg"
    lab.federate("city", kind="sumo", file=file, restart=1)
    lab.stdio("sink", {}, {}, inputs={"running": "city.running"})
    lab.federation(until=END, measures={"running": "integral(city.running)"})
    through_a_kill(lab, "tactus-sumo", 4) if killed else through_a_resume(lab)

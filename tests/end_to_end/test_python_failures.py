"""However a Python federate ends, the run does not hang and no exception is lost."""

import os
import signal

import pytest
from harness import DEADLINE, status_of, toml, wait_until
from python_federates import federate, needs_package, script

pytestmark = needs_package

LOOP = """
def loop(federate):
    while federate.advance_by(1):
        if federate.now() == 3: raise ValueError("the tank is empty")
"""
STYLES = {
    "with": "with tactus.Federate.join() as federate: loop(federate)",
    "plain": "loop(tactus.Federate.join())",
    "caught outside with": """
try:
    with tactus.Federate.join() as federate: loop(federate)
except ValueError: pass""",
    "own hook": """
federate = tactus.Federate.join()
sys.excepthook = sys.__excepthook__
loop(federate)""",
    "thread": """
import threading
threading.Thread(target=lambda: loop(tactus.Federate.join())).start()""",
    "beside a thread that never ends": """
import threading
threading.Thread(target=threading.Event().wait).start()
loop(tactus.Federate.join())""",
    "rollback": """
federate = tactus.Federate.join()
federate.enable_rollback(lambda: None, lambda state: None)
loop(federate)""",
    "entity": """
class Tank:
    def start(self, context): context.schedule("dry", delay=3)
    def on_dry(self, _, context): raise ValueError("the tank is empty")
with tactus.Model.join() as model:
    model.entities("vessel", 1, lambda _: Tank()).on("dry")
    model.run()""",
}


@pytest.mark.parametrize("style", STYLES)
def test_an_exception_fails_the_run_with_its_message_and_traceback(lab, style):
    federate(lab, "tank", LOOP + STYLES[style])
    lab.federation(until=10)
    run = lab.run(status=1).says("ValueError: the tank is empty (tank.py:").quotes("Traceback")
    assert run["time"] == 3
    assert lab.log("tank").count("\nValueError: the tank is empty\n") == 1


IN_A_LIBRARY = {
    "json": "import json\ntactus.Federate.join()\njson.loads('x')  # Here.",
    "simpy": """from tactus.simpy import Environment
def process(env):
    yield env.timeout(1)
    yield env.timeout(-1)  # Here.
env = Environment(tactus.Federate.join())
env.process(process(env))
env.run()""",
}


@pytest.mark.parametrize("library", IN_A_LIBRARY)
def test_an_exception_from_a_library_is_placed_in_the_users_code(lab, library):
    pytest.importorskip(library)
    federate(lab, "f", IN_A_LIBRARY[library])
    line = (lab.folder / "f.py").read_text().partition("# Here.")[0].count("\n") + 1
    lab.run(status=1).says(f"(f.py:{line})")


@pytest.mark.parametrize("style", ["with", "plain", "entity"])
def test_an_exception_past_the_stop_does_not_count(lab, style):
    federate(lab, "tank", (LOOP + STYLES[style]).replace("raise", "reach('past'); raise"))
    source = """
        with tactus.Federate.join() as federate:
            done = federate.attribute("done")
            federate.advance_to(2)
            await_file("past.reached")
            done.set(True)
        """
    federate(lab, "judge", source)
    lab.federation(stop="judge.done")
    assert lab.run(sync="lookahead").ending == ("stopped", 2)


MODEL = "model = tactus.Model.join()\n"
MISTAKES = {
    "in start-up": ("tactus.Federate.join().x", "AttributeError"),
    "in an action": (
        "f = tactus.Federate.join()\nf.on_commit(lambda: 1 / 0)\nwhile f.advance_by(1): pass",
        "ZeroDivisionError",
    ),
    "in a factory": (
        MODEL + "model.entities('e', 1, lambda n: 1 / n)\nmodel.run()",
        "ZeroDivisionError",
    ),
    "no copy": (
        MODEL + "model.entities('e', 1, lambda n: (_ for _ in ()))\nmodel.run()",
        'a "e" cannot be saved by copy',
    ),
    "no such input": (
        MODEL
        + "class E:\n  def start(self, context): context.schedule('tock')\n"
        + "model.entities('e', 1, lambda n: E()).on('tick')\nmodel.run()",
        '"e" has no input "tock". It has: tick',
    ),
    "no run": (MODEL + "model.entities('e', 1, str)", "without calling the model's run()"),
    "no handler": (
        MODEL
        + "class E:\n  def start(self, context): context.schedule('tick')\n"
        + "model.entities('e', 1, lambda n: E()).on('tick')\nmodel.run()",
        "failed at 0 s: AttributeError: 'E' object has no attribute 'on_tick'\n",
    ),
    "exit": (
        "with tactus.Federate.join() as f:\n  f.advance_by(1)\n  sys.exit('no more fuel')",
        "no more fuel",
    ),
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_other_mistakes_fail_the_run_and_show_their_cause(lab, mistake):
    source, cause = MISTAKES[mistake]
    federate(lab, "f", source)
    lab.federation(until=10)
    assert cause in lab.run(status=1).stderr


def test_a_function_that_never_serves_is_told_so(lab):
    lab.stdio("a", {"set": {"x": 1}})
    lab.federation(stop="f(a.x)")
    command = toml(script(lab, "f", "tactus.Function.join()"))
    lab.file.write_text(lab.file.read_text() + f'[[function]]\nname = "f"\ncommand = {command}\n')
    lab.run(status=1).quotes("without calling the function's serve()")


def test_a_program_with_no_with_resigns_when_it_ends_but_its_child_does_not(lab):
    source = """
        federate = tactus.Federate.join()
        level = federate.attribute("level")
        federate.advance_to(1)
        if os.fork() == 0: sys.exit()
        os.wait()
        federate.advance_to(2)
        level.set(5)
        """
    federate(lab, "f", source)
    lab.federation(measures={"level": "f.level"})
    run = lab.run()
    assert (run.ending, run["measures"]) == (("quiescent", 2), {"level": 5})


def add_laggard(lab):
    source = """
        with tactus.Federate.join() as federate:
            federate.output("x")
            federate.advance_to(1)
            hold("laggard")
        """
    federate(lab, "laggard", source)


WAITERS = {
    "program": """
        federate = tactus.Federate.join()
        federate.input("x")
        federate.advance_to(0)
        reach("waiter")
        federate.advance_to(5)
        """,
    "model": """
        class E:
            def start(self, context): reach("waiter")
        model = tactus.Model.join()
        model.entities("e", 1, lambda n: E()).on("x")
        model.run()
        """,
    "busy handler": """
        class E:
            def start(self, context): hold("waiter")
        model = tactus.Model.join()
        model.entities("e", 1, lambda n: E()).on("x")
        model.run()
        """,
}


def interrupt_when_asleep(pid):
    wait_until(lambda: status_of(pid)["State"].startswith("S"), "it to wait")
    os.kill(pid, signal.SIGINT)


@pytest.mark.parametrize("waiter", WAITERS)
def test_ctrl_c_ends_a_federate_that_waits(lab, waiter):
    add_laggard(lab)
    federate(lab, "waiter", WAITERS[waiter], inputs={"x": "laggard.x"})
    run = lab.start("--sync", "lookahead")
    interrupt_when_asleep(lab.reached("waiter"))
    run.wait(1, DEADLINE).says("waiter")
    assert "KeyboardInterrupt" in lab.log("waiter")


def test_ctrl_c_ends_a_join(lab):
    source = f"reach('join')\ntactus.Federate.join({lab.reserve_address()!r}, 'f', timeout=600)"
    process = lab.spawn(*script(lab, "f", source))
    interrupt_when_asleep(lab.reached("join"))
    assert "KeyboardInterrupt" in process.wait(-signal.SIGINT, DEADLINE).stderr


def test_another_thread_runs_while_a_federate_waits_but_cannot_use_it(lab):
    add_laggard(lab)
    source = """
        import threading
        def meddle():
            while True:
                try: federate.now()
                except tactus.Error as error: return print(error), open("laggard.released", "w")
        with tactus.Federate.join() as federate:
            federate.input("x")
            federate.advance_to(0)
            threading.Thread(target=meddle).start()
            assert federate.advance_to(5)
        """
    federate(lab, "waiter", source, inputs={"x": "laggard.x"})
    assert lab.run().ending == ("quiescent", 5)
    assert lab.log("waiter") == "another thread is waiting in this federate\n"

"""`tactus.run`, its results, SimPy, and the examples of docs/python.md."""

import importlib.util
import os
import re
import runpy
import signal
import sys

import pytest
from harness import DEADLINE, HERE, ROOT, blocks, bundled, query
from python_federates import ENVIRONMENT, federate, needs_package, printed, script

pytestmark = needs_package
needs_simpy = pytest.mark.skipif(not importlib.util.find_spec("simpy"), reason="needs SimPy")

PAGE = "docs/python.md"


def tactus_run(lab, *words):
    """As the installed command does it, so that `python3` is this Python."""
    command = [sys.executable, "-m", "tactus", "run", *words, "--json", "--digest"]
    return lab.spawn(*command, env=ENVIRONMENT).wait()


@pytest.fixture
def manual(lab):
    for text in blocks(PAGE, "python") + blocks(PAGE, "toml"):
        (lab.folder / re.match(r"# (\w+\.\w+)", text)[1]).write_text(text)


def test_the_study_of_the_manual_prints_what_it_shows(lab, manual):
    study = lab.spawn(sys.executable, "study.py", env=ENVIRONMENT).wait()
    assert (study.stdout, study.stderr) == (blocks(PAGE, "text")[0], "")
    assert lab.log("shop[1]") == "clerk 2 closes at 7.0\nclerk 3 closes at 7.0\n"


@needs_simpy
def test_the_simpy_model_and_the_function_of_the_manual_run_together(lab, manual):
    lab.federate("source", command="python3 source.py")
    lab.federate("counter", command="python3 counter.py", inputs={"job": "source.job"})
    lab.federation(stop="at_least(counter.served, 10)")
    function = '[[function]]\nname = "at_least"\ncommand = "python3 at_least.py"\n'
    lab.file.write_text(lab.file.read_text() + function)
    assert tactus_run(lab, lab.file).ending == ("stopped", 1 + 10 * 1.5)


@needs_simpy
def test_simpy_gives_in_a_federation_what_it_gives_alone(lab, sync):
    alone = runpy.run_path(ROOT / "federates" / "simpy" / "shop.py")["alone"](seed=5)
    run = tactus_run(lab, bundled("simpy"), "--seed", 5, "--sync", sync)
    assert run["measures"] == {"mean_stay": alone.mean_stay, "breakdowns": alone.breakdowns}
    assert run.ending == ("stopped", pytest.approx(alone.env.now * 60, abs=1e-9, rel=0))
    assert alone.breakdowns > 10


@needs_simpy
def test_simpy_keeps_its_own_clock_and_wakes_only_for_events(lab):
    source = """
        from tactus.simpy import Environment
        def model(env, inbox):
            for delay in (0.1, 0.2, 1e-12):
                yield env.timeout(delay)
                print(env.now)
            came = yield inbox.get() | env.timeout(float("inf"))
            print(env.now, [event.value for event in came.values()])
        with tactus.Federate.join() as federate:
            env = Environment(federate)
            env.process(model(env, env.inbox("x")))
            env.run(until=500)
            print(env.now, federate.now())
            env.run()
        """
    federate(lab, "model", source, inputs={"x": "source.x"})
    lab.stdio("source", start={"publish": [{"topic": "x", "value": "hi", "delay": 1e6}]})
    run = lab.run(sync="sequential")
    times = [0.1, 0.1 + 0.2, 0.1 + 0.2 + 1e-12]
    assert lab.log("model").splitlines() == [*map(str, times), "500 500.0", "1000000.0 ['hi']"]
    assert run.ending == ("quiescent", 1e6) and run["stats"]["control_messages"] < 30


def test_run_takes_the_durations_and_dates_of_numpy(lab):
    source = """
        with tactus.Federate.join() as federate:
            print(federate.start_date(), *map(federate.format_time, federate.param("waits")))
            federate.advance_to(10)
        """
    federate(lab, "f", source)
    study = """
        import numpy
        settings = {"federation.until": numpy.timedelta64(3_500_000_000, "ns"),
                    "federation.start": numpy.datetime64("2030-01-02T03:04:05", "ns"),
                    "f.params.waits": numpy.array([1, 2], "timedelta64[ns]")}
        print(tactus.run("federation.toml", set=settings).time)
        """
    assert printed(lab, study) == "3.5\n"
    assert re.fullmatch(r"2030-01-02T03:04:05Z? 0.000000001 0.000000002\n", lab.log("f"))


def test_run_takes_settings_as_they_are_and_gives_data_frames(lab):
    source = """
        with tactus.Federate.join() as federate:
            out = federate.output("out")
            for value in (*federate.params().values(), float("nan"), b"\\0"): out.publish(value)
        """
    federate(lab, "f", source, params={"gone": 1})
    lab.file.write_text(lab.file.read_text() + '[record]\ntopics = ["f.out"]\n')
    study = """
        import numpy, pathlib
        values = {"a": "5", "b": 'x = "y"\\n😀', "c": numpy.array([0.5, 2]), "d": {"k": True}}
        settings = {f"f.params.{key}": value for key, value in (values | {"gone": None}).items()}
        result = tactus.run(pathlib.Path("federation.toml"), sync="sequential", seed=3, out="-o",
                            digest=True, set=settings)
        assert (result.status, result.sync, len(result.digest)) == ("quiescent", "sequential", 16)
        assert tactus.load("-o").json == result.json
        frame = result.records("f.out")
        assert frame.equals(result.records()) and frame["value"].dtype == float
        print(frame["value"].tolist(), frame["text"].dropna().tolist())
        for mistake in (lambda: result.records("f.in"), lambda: tactus.load("nowhere")):
            try: mistake()
            except tactus.Error as error: print(error.code.name)
        """
    texts = ["5", 'x = "y"\n😀', '{"k":true}', "NaN", b"\0"]
    assert printed(lab, study) == f"[nan, nan, 0.5, 2.0, nan, nan, nan] {texts}\nusage\nusage\n"
    assert query(lab.folder / "-o", "SELECT seed FROM run") == [(3,)]


def test_run_raises_for_a_mistake_and_for_a_failure(lab):
    federate(lab, "f", "tactus.Federate.join()\n1 / 0")
    study = """
        for settings in ({"f.lookahed": 1}, {}):
            try: tactus.run("federation.toml", set=settings)
            except tactus.Error as error: print(error.code.name, error)
        """
    output = printed(lab, study)
    assert re.match(r'usage .*"f.lookahead"\?\nrun_failed .*ZeroDivisionError', output)
    assert "| Traceback" in output
    assert len(list((lab.folder / "runs").iterdir())) == 1


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL], ids=["ctrl-c", "kill"])
def test_the_run_ends_with_its_script(lab, how):
    source = """
        with tactus.Federate.join() as federate:
            while federate.advance_by(1):
                if federate.now() == 2: reach("running")
        """
    federate(lab, "f", source)
    study = lab.spawn(*script(lab, "study", "tactus.run('federation.toml', out='out')"))
    lab.reached("running")
    os.kill(study.pid, how)
    study.wait(-how, DEADLINE)
    if how == signal.SIGINT:
        assert "KeyboardInterrupt" in study.stderr and not lab.processes()
    lab.await_no_process()
    assert query(lab.folder / "out", "SELECT status FROM run") == [("interrupted",)]


def test_results_of_format_1_load_and_later_ones_are_refused(lab):
    study = f"""
        import shutil, sqlite3
        os.mkdir("old")
        shutil.copy({str(HERE / "fixtures" / "results-1.sqlite")!r}, "old/results.sqlite")
        result = tactus.load("old")
        print(result.status, result.measures["t"], len(result.records()))
        sqlite3.connect("old/results.sqlite").execute("PRAGMA user_version = 2")
        try: tactus.load("old")
        except tactus.Error as error: print(error)
        """
    loaded, refusal = printed(lab, study).splitlines()
    ((rows,),) = query(lab.folder / "old", "SELECT count(*) FROM records")
    assert loaded == f"until 15.0 {rows}"
    assert "has format 2, and this Tactus reads up to 1" in refusal

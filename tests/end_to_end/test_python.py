"""Federates in Python give the answers of those in C++ and of stdio programs."""

import sys

import pytest
from harness import ALL_PROTOCOLS, bundled, sets, toml
from python_federates import ENVIRONMENT, SCRIPTS, federate, needs_package, printed, script

pytestmark = needs_package


def phold(lab, sync, *python_arguments):
    settings = {"federation.until": 6, "phold.params.entities": 8, "phold.params.remote": 0.5}
    settings |= {"phold.params.initial_events": 4, "measures.checksum": "sum(node.checksum)"}
    if python_arguments:
        settings["phold.command"] = toml([sys.executable, SCRIPTS / "phold.py", *python_arguments])
    return lab.run(*sets(settings), file=bundled("phold"), sync=sync, env=ENVIRONMENT)


@pytest.mark.parametrize("protocol", [*ALL_PROTOCOLS, "auto"])
def test_phold_in_python_gives_the_digest_of_phold_in_cpp(lab, protocol):
    assert phold(lab, protocol, "copy").answer == phold(lab, "sequential").answer


@pytest.mark.parametrize("rollback", ["copy", "pickle"])
def test_it_does_so_when_it_is_made_to_roll_back(lab, rollback):
    run = phold(lab, "timewarp", rollback, lab.folder / "ahead")
    assert run["stats"]["rolled_back"] > 0
    assert run.answer == phold(lab, "sequential").answer


def add_straggler(lab):
    """It sends for time 2.5 only once its receiver has been at time 5."""
    source = """
        with tactus.Federate.join() as federate:
            out = federate.output("poke")
            federate.advance_to(1)
            await_file("ahead.reached")
            out.publish(100, delay=1.5)
        """
    federate(lab, "straggler", source)
    lab.federation(until=8, measures={"total": "sum(adder.total)"})


def assert_rolls_back(lab, name):
    run = lab.run(sync="timewarp")
    assert run["stats"]["rolled_back"] > 0
    # It adds 1 at each second, and 101 from the third on.
    assert run["measures"] == {"total": 2 + 6 * 101}
    totals = [1, 2, *range(103, 609, 101)]
    assert lab.log(name).split() == [str(total) for total in totals]
    assert run.answer == lab.run(sync="sequential").answer


def test_a_program_rolls_back_and_prints_only_what_stands(lab):
    add_straggler(lab)
    source = """
        with tactus.Federate.join() as federate:
            poke, total, state = federate.input("poke"), federate.output("total"), {"sum": [0]}
            federate.enable_rollback(lambda: state, state.update)
            while federate.advance_by(1):
                state["sum"][0] += 1 + poke.value(0)
                total.publish(state["sum"][0])
                federate.on_commit(lambda sum=state["sum"][0]: print(sum))
                if federate.now() == 5: reach("ahead")
        """
    federate(lab, "adder", source, inputs={"poke": "straggler.poke"})
    assert_rolls_back(lab, "adder")


@pytest.mark.parametrize("rollback", ["copy", "pickle"])
def test_an_entity_rolls_back_with_its_timer_its_topic_and_its_exception(lab, rollback):
    add_straggler(lab)
    source = f"""
        class Adder:
            def __init__(self, topic): self.sums, self.poke, self.topic = [0], 0, topic
            def start(self, context):
                context.schedule("tick", delay=1)
                self.alarm = context.schedule("alarm", delay=5.5)
            def on_poke(self, value, context):
                self.poke = value
                assert context.cancel(self.alarm) and context.sender().name() == "straggler"
            def on_tick(self, _, context):
                self.sums.append(self.sums[-1] + 1 + self.poke)
                context.publish(self.topic, self.sums[-1])
                context.on_commit(lambda sum=self.sums[-1]: print(sum))
                context.schedule("tick", delay="1 s")
                assert len(self.sums) == context.now() + 1
            def on_alarm(self, _, context):
                reach("ahead")
                raise ValueError("only speculation comes here")

        with tactus.Model.join() as model:
            topic = model.output("total")
            adders = model.entities("adder", 1, lambda _: Adder(topic), rollback={rollback!r})
            adders.on("poke").on("tick").on("alarm")
            model.run()
        """
    federate(lab, "adders", source, inputs={"poke": "straggler.poke"})
    assert_rolls_back(lab, "adders")


def test_entities_are_placed_grouped_created_and_visited(lab):
    source = """
        class Cell:
            def __init__(self, number): self.depth = None
            def start(self, context):
                if context.number() == 0: context.send("cell", 1, "split", 0, delay=0)
            def split(self, depth, context):
                self.depth = depth
                for _ in range(2 if depth < 3 else 0): context.create("cell", "split", depth + 1)

        with tactus.Model.join() as model:
            cells = model.entities("cell", 2, Cell).on("split", Cell.split).attribute("depth")
            cells.place(lambda number, processes: processes - 1).group(lambda number: 0).creatable()
            cells.at_end(lambda cell, number: number < 2 and print(number, cell.depth))
            model.run()
        """
    federate(lab, "cells", source, count=2, lookahead=1)
    lab.federation(measures={"depths": "sum(cell.depth)"})
    run = lab.run(sync="timewarp")
    assert (run.ending, run["measures"]) == (("quiescent", 3), {"depths": 2 * 1 + 4 * 2 + 8 * 3})
    assert (lab.log("cells[0]"), lab.log("cells[1]")) == ("", "0 None\n1 0\n")


# Each is a Python expression, and the same value as a stdio program has it.
PLAIN = [
    *(
        "None",
        "True",
        "-7",
        "2**63 - 1",
        "2**63",
        "-10**30",
        "1.0",
        "-0.0",
        "1e300",
        "float('inf')",
    ),
    *("float('inf') - float('inf')", "''", r"'é\n\0😀'", r"'\ud800'", "[]", "{}", "[1, 2]"),
    *("[1.5, float('inf') - float('inf')]", "(1.0, 2.0)", "[1.0, 2]", "{'re': 1, 'im': 2.5}"),
    r"{'b': [1e16, 1e-5, 123456.789, None], 'é': {10: 1, 9: '\x7f\x1f\udfff\"'}}",
    r"{'😀': 0, '\uffff': 1, 'z': 2}",
]
SPELT = {
    "1 + 2j": "{'re': 1.0, 'im': 2.0}",
    "[1j]": "[{'re': 0.0, 'im': 1.0}]",
    "numpy.arange(6.0)[::2]": "[0.0, 2.0, 4.0]",
    "numpy.array([1, 2], 'int8')": "[1.0, 2.0]",
    "numpy.array([2**53 + 1])": "[2**53 + 1]",
    "numpy.eye(2)": "[[1.0, 0.0], [0.0, 1.0]]",
    "[numpy.float32(0.5)]": "[0.5]",
    "{'a': numpy.int64(3), 'b': numpy.ones(1)}": "{'a': 3, 'b': [1.0]}",
    "numpy.bool_(True)": "True",
    "numpy.uint8(3)": "3",
}


def test_values_have_the_digest_that_they_have_from_a_stdio_program(lab):
    echo = """
        with tactus.Federate.join() as federate:
            federate.input("x")
            out = federate.output("x")
            while federate.advance_to_next_event():
                for event in federate.events(): out.publish(event.value)
        """
    federate(lab, "echo", echo, inputs={"x": "source.x"})
    lab.stdio("sink", inputs={"x": "echo.x"})
    values = ", ".join([*PLAIN, *SPELT.values()])
    lab.stdio(
        "source", start=f"return {{'publish': [dict(topic='x', value=v) for v in [{values}]]}}"
    )
    expected = lab.run().answer
    sent, arrived = eval(f"[{values}]"), lab.calls("sink")[0][2]
    assert len(arrived) == len(sent) and arrived[:10] == sent[:10]

    source = f"""
        import numpy
        out = tactus.Federate.join().output("x")
        for value in [{", ".join([*PLAIN, *SPELT])}]: out.publish(value)
        """
    federate(lab, "source", source)
    assert lab.run().answer == expected


def test_a_program_reads_parameters_times_and_events(lab):
    source = """
        import datetime, fractions, numpy
        with tactus.Federate.join() as federate:
            assert (federate.name(), federate.index(), federate.count()) == ("f", 0, 1)
            assert repr(federate.param("whole", 0.5)) == "2.0"
            assert federate.param("absent", None) is None
            assert federate.param("table") == {"a": [1, "b"]}
            period = federate.param("period", type=tactus.Time)
            watts, out = federate.input("in", "W"), federate.output("out", "kW")
            assert watts.value() is None and not watts.has_value()
            out.publish(numpy.array([1.0, 2.0]), priority=-3)
            for delay in (period, 0.25, "250 ms", datetime.timedelta(milliseconds=250),
                          fractions.Fraction(1, 4), numpy.timedelta64(250, "ms"), numpy.int64(1)):
                assert federate.advance_by(delay)
                for event in federate.events(): print(event)
            print(federate.now(), federate.tag(), repr(watts.value()))
            for mistake in (lambda: out.publish({1}), lambda: federate.advance_by([]),
                            lambda: federate.advance_by("soon"), lambda: federate.output("late")):
                try: mistake()
                except tactus.Error as error: print(error.code.name)
        try: out.publish(1)
        except tactus.Error as error: print(error)
        """
    params = {"whole": 2, "table": {"a": [1, "b"]}, "period": "250 ms"}
    federate(lab, "f", source, params=params, inputs={"in": "f.out"})
    lab.run()
    assert lab.log("f").splitlines() == [
        "Event(input='in', sender=Id(federate='f', entity_type='', number=0, replicated=False), "
        "time=0.0, tag=Tag(ticks=0, microstep=0), priority=-3, value=array([1000., 2000.]))",
        "2.5 Tag(ticks=2500000000, microstep=0) array([1000., 2000.])",
        *("type", "time", "time", "usage", "this federate has left the run"),
    ]


@pytest.mark.parametrize(
    ("kind", "status"), [("", 1), ("Promise.unconditional", 1), ("kind=Promise.conditional", 0)]
)
def test_an_event_lifts_only_a_conditional_promise(lab, kind, status):
    source = f"""
        from tactus import Promise
        with tactus.Federate.join() as federate:
            poke, out = federate.input("poke"), federate.output("out")
            federate.promise(5, {kind})
            while federate.advance_to_next_event(): out.publish(poke.value(), delay=1)
        """
    lab.stdio("a", 'return publish("x", 1, delay=1)')
    lab.stdio("sink", inputs={"in": "f.out"})
    federate(lab, "f", source, inputs={"poke": "a.x"})
    result = lab.run(status=status)
    if status == 0:
        assert lab.calls("sink") == [(2, 0, [1])]
    else:
        result.says("none before 5 s")


def test_a_duration_of_pandas_keeps_its_nanoseconds(lab):
    source = """
        import pandas
        tactus.Federate.join().advance_by(pandas.Timedelta("2005 ns"))
        """
    federate(lab, "f", source)
    assert lab.run().ending == ("quiescent", 2005e-9)


def test_a_time_of_numpy_is_not_sent_as_a_bare_count(lab):
    source = """
        import numpy
        out = tactus.Federate.join().output("out")
        for value in (numpy.timedelta64(5, "ns"), numpy.array(["2030"], "datetime64[ns]")):
            try: out.publish(value)
            except tactus.Error as error: print(error.code.name)
        """
    federate(lab, "f", source)
    lab.run()
    assert lab.log("f").split() == ["type", "type"]


def test_a_parameter_of_the_wrong_type_is_a_mistake_with_its_line(lab):
    federate(lab, "f", "tactus.Federate.join().param('gain', 1.0)", params={"gain": "high"})
    lab.run(status=2).says(lab.place_of("gain"), 'wanted a number, but got the text "high"')


def test_a_function_in_python_stops_the_run_or_fails_it(lab):
    lab.stdio("ramp", step=1, on_step="return {'set': {'v': [time, 1.5]}}")
    lab.federation(stop="norm(ramp.v) >= 2.5", until=100)
    lab.file.write_text(f'{lab.file.read_text()}[[function]]\nname = "norm"\ncommand = "-"\n')
    words = sets({"norm.command": toml(script(lab, "norm", ""))})
    script(lab, "norm", "tactus.Function.join().serve(lambda v: (v @ v) ** 0.5)")
    assert lab.run(*words).ending == ("stopped", 2)
    script(lab, "norm", "tactus.Function.join().serve(lambda v: 1 // 0)")
    lab.run(*words, status=1).says("ZeroDivisionError").quotes("Traceback")


def test_the_stub_has_the_names_of_the_extension(lab):
    source = """
        import ast, pathlib
        from tactus import _native
        def compare(body, real):
            stubs = {node.name: node for node in body if hasattr(node, "name")}
            names = {name for name, each in vars(real).items() if callable(each)}
            print(*(name for name in names ^ set(stubs) if not name.startswith(("__", "_pybind"))))
            for name, node in stubs.items():
                if isinstance(node, ast.ClassDef): compare(node.body, getattr(real, name))
        stub = pathlib.Path(_native.__file__).with_name("_native.pyi")
        compare(ast.parse(stub.read_text()).body, _native)
        """
    assert printed(lab, source).split() == []


def test_importing_the_package_imports_nothing_heavy(lab):
    heavy = {"numpy", "pandas", "simpy", "subprocess", "sqlite3", "json"}
    assert printed(lab, f"print({heavy} & set(sys.modules))") == "set()\n"

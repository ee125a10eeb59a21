"""Fortran programs, built by gfortran on the module `tactus`."""

import math

import pytest
from harness import BUILD, ROOT, blocks, bundled, unsanitized

pytestmark = pytest.mark.skipif(
    not (BUILD / "bin" / "tactus-fortran").exists(), reason="it was built without gfortran"
)


def test_the_example_follows_its_closed_form(lab, sync):
    result = lab.run(file=bundled("fortran"), sync=sync)
    steps = math.ceil(math.log(1 / 300) / math.log(0.95))
    difference = 300 * 0.95**steps
    assert result.ending == ("stopped", steps)
    expected = {"part": 360 + 0.8 * difference, "bath": 360 - 0.2 * difference}
    assert result["measures"] == pytest.approx(expected, rel=1e-12)


def test_a_rejected_parameter_is_a_mistake_in_the_file(lab):
    result = lab.run("--set", "bath.params.rate=-1", file=bundled("fortran"), status=2)
    result.says('"rate"', '"bath"', "must not be negative")


def test_values_of_every_type_come_and_go(lab, sync):
    values = [True, 2**40, 3.0, {"re": 1.0, "im": 2.0}, "é", [1.5, 2.5, 3.5]]
    sent = [{"topic": "x", "value": value, "delay": 1, "priority": 2} for value in values]
    lab.stdio("a", {"publish": sent}, inputs={"in": "f.out"})
    program = lab.program("fortran-values")
    lab.federate("f", command=[program], inputs={"in": "a.x"}, params={"suffix": "?"})
    lab.federation(measures={"totals": "f.totals"})
    assert lab.run(sync=sync)["measures"] == {"totals": [18, 1]}
    answers = [2**40 + 1, False, {"re": 1, "im": -2}, "éin?", "w6k=", [3.5, 2.5, 1.5]]
    assert lab.calls("a") == [(1, 1, answers), (3, 0, [1.5]), (4, 0, [values[-1], None, 7])]
    assert lab.log("f").splitlines() == ["f suffix 0.25", "1 a name must not be empty", "total 18"]


def test_a_refusal_is_a_mistake_in_the_file(lab):
    lab.federate("f", command=[lab.program("fortran-counter")], lookahead=1)
    lab.run(status=2).says('federate "f": it takes no lookahead')


@pytest.mark.parametrize(("checkpoints", "first_calls"), [(True, 1), (False, 2)])
def test_a_resumed_program_is_replayed_only_if_it_has_no_checkpoints(lab, checkpoints, first_calls):
    lab.federate("f", command=[lab.program("fortran-counter")], params={"checkpoints": checkpoints})
    lab.federation(until=5, journal=True, measures={"calls": "f.calls"})
    lab.run()
    (run,) = (lab.folder / "runs").iterdir()
    assert lab.tactus("resume", run, "--until", 8, "--json").wait()["measures"] == {"calls": 8}
    assert lab.log("f").splitlines().count("at 1") == first_calls


def test_a_program_can_say_where_it_joins_and_as_whom(lab):
    program = lab.program("fortran-counter")
    lab.federate("f", command=[program])
    lab.federation(until=3, measures={"calls": "f.calls"})
    rti = lab.rti()
    lab.spawn(program, rti.address).wait()
    assert rti.wait()["measures"] == {"calls": 3}


def test_a_function_decides_the_stop(lab):
    lab.stdio("a", on_step='return {"set": {"x": time}}', step=1)
    lab.federation(until=20, stop="twice(a.x) >= 7")
    with lab.file.open("a") as file:
        command = f'["{lab.program("fortran-values")}", "function"]'
        file.write(f'[[function]]\nname = "twice"\ncommand = {command}\n')
    assert lab.run().ending == ("stopped", 4)


@unsanitized
def test_the_manual_builds_the_example(lab):
    (lab.folder / "tactus").mkdir()
    (lab.folder / "tactus" / "build").symlink_to(BUILD)
    (lab.folder / "tactus" / "federates").symlink_to(ROOT / "federates")
    lab.spawn("sh", "-ec", blocks("docs/c.md", "sh")[1], env={"TACTUS": "tactus"}).wait()
    assert "TACTUS_RTI is not set" in lab.spawn("./body").wait(1).stderr

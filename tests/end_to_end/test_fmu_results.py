"""FMUs give in a federation what they give alone: published results, FMPy's and closed forms."""

import csv
import math
import os
import sys
from pathlib import Path

import fmpy
import pytest
from fmpy.validation import validate_fmu
from fmus import add, both_versions, heard, listen, needs_adapter
from harness import BUILD, blocks, bundled, unsanitized

pytestmark = needs_adapter

PUBLISHED = Path(os.environ.get("TACTUS_TEST_DATA", "/nonexistent")) / "fmi"
EXPERIMENTS = {
    "Dahlquist": (10, ["x"]),
    "VanDerPol": (20, ["x0", "x1"]),
    "BouncingBall": (3, ["h", "v"]),
    "Stair": (9, ["counter"]),
}


def trajectories(lab, names, until):
    listen(lab, *names)
    lab.federation(until=until)
    lab.run(sync="lookahead")
    return {name: [value for _, value in heard(lab, name)] for name in names}


def close_to(values):
    return pytest.approx([float(value) for value in values], rel=1e-10, abs=1e-12)


@pytest.mark.skipif(not PUBLISHED.exists(), reason="TACTUS_TEST_DATA has no fmi/")
@both_versions
@pytest.mark.parametrize("model", EXPERIMENTS)
def test_the_published_results_of_the_reference_fmus(lab, model, version):
    until, names = EXPERIMENTS[model]
    add(lab, model, version)
    got = trajectories(lab, names, until)
    rows = list(csv.DictReader((PUBLISHED / f"{model}_out.csv").read_text().splitlines()))
    assert [time for time, _ in heard(lab, names[0])] == close_to(row["time"] for row in rows)
    for name in names:
        assert got[name] == close_to(row[name] for row in rows)


@both_versions
@pytest.mark.parametrize("model", EXPERIMENTS)
def test_fmpy_validates_each_and_gets_the_same_numbers(lab, model, version):
    file = add(lab, model, version)
    assert validate_fmu(str(file)) == []
    names = EXPERIMENTS[model][1]
    alone = fmpy.simulate_fmu(file, stop_time=2)
    assert trajectories(lab, names, 2) == {name: list(alone[name]) for name in names}


@pytest.mark.parametrize(
    ("model", "version"), [("Tank", 2), ("Tank", 3), ("Echo", 2), ("Echo", 3), ("Clocks", 3)]
)
def test_fmpy_validates_the_others(lab, model, version):
    assert validate_fmu(str(add(lab, model, version))) == []


@pytest.mark.parametrize(("event_mode", "can_vary"), [(True, True), (True, False), (False, True)])
def test_a_step_goes_on_after_an_early_return(lab, event_mode, can_vary):
    options = {"event_mode": event_mode}
    file = add(lab, "BouncingBall", 3, fmu={"can_vary": can_vary}, step=0.5, options=options)
    alone = fmpy.simulate_fmu(file, stop_time=3, output_interval=0.5)
    assert trajectories(lab, ["h"], 3)["h"] == list(alone["h"])
    assert ("early at 0.453" in lab.log("model")) == (event_mode and can_vary)


PYTHON_MODEL = """
import {package} as fmi

class Decay(fmi.Fmi{version}Slave):
    def __init__(self, **keys):
        super().__init__(**keys)
        self.time, self.x, self.k = 0.0, 1.0, 1.0
        Real, Causality = fmi.{real}, fmi.Fmi{version}Causality
        if {version} == 3:
            self.register_variable(Real("time", causality=Causality.independent))
        self.register_variable(Real("x", causality=Causality.output))
        tunable = fmi.Fmi{version}Variability.tunable
        self.register_variable(Real("k", causality=Causality.parameter, variability=tunable))

    def do_step(self, time, length):
        if self.k < 0:
            raise ValueError("it would grow")
        self.x -= length * self.k * self.x
        return True
"""


@unsanitized
@both_versions
def test_an_fmu_made_by_pythonfmu(lab, version):
    package, real = ("pythonfmu", "Real") if version == 2 else ("pythonfmu3", "Float64")
    source = PYTHON_MODEL.format(package=package, version=version, real=real)
    (lab.folder / "decay.py").write_text(source)
    lab.spawn(sys.executable, "-m", package, "build", "-f", "decay.py").wait()
    options = {"python": sys.executable}
    lab.federate("model", kind="fmu", file="Decay.fmu", step=0.1, params={"k": 2}, options=options)
    assert trajectories(lab, ["x"], 1)["x"] == close_to(0.8**n for n in range(11))
    lab.run("--set", "model.params.k=-1", status=1).says("Decay.fmu", "it would grow")
    lab.run("--set", "model.options.python=pithon", status=2).says('needs Python, and "pithon"')


ROOM = BUILD / "federates" / "fmu" / "room.fmu"


def test_the_example_stops_where_its_equations_do(lab):
    time, temperature = 0, 10
    while temperature < 20:
        settled = 400 * (25 - temperature) / 80
        time, temperature = time + 10, settled + (temperature - settled) * math.exp(-10 * 80 / 1e5)
    assert validate_fmu(str(ROOM)) == []
    result = lab.run("--set", f"fmu.file={ROOM}", "--out", "out", file=bundled("fmu"))
    assert result.ending == ("stopped", time)
    assert result["measures"]["temperature"] == pytest.approx(temperature, rel=1e-12)


def test_the_file_in_the_docs(lab):
    (lab.folder / "room.fmu").write_bytes(ROOM.read_bytes())
    lab.file.write_text(blocks("docs/fmu.md", "toml")[0])
    assert blocks("docs/fmu.md", "text")[0] in lab.tactus("run", lab.file).wait().stdout

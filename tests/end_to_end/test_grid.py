"""The showcase of a power grid whose controller's messages cross ns-3."""

import importlib.metadata
import importlib.util
import os
import re
import shlex
import sys
from pathlib import Path

import pytest
from harness import BUILD, ROOT, blocks, bundled, query

PAGE = "docs/ns-3.md"
PYTHON = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}

pytestmark = [
    pytest.mark.skipif(not (BUILD / "bin/tactus-ns3").exists(), reason="ns-3 is not installed"),
    pytest.mark.skipif(
        not importlib.util.find_spec("pandapower")
        or not importlib.metadata.version("pandas").startswith("2."),
        reason="pandapower is not installed with pandas 2, which it needs",
    ),
]


def parsed(text):
    return [float(word) if re.fullmatch(r"\d+\.\d+", word) else word for word in text.split()]


def run_the_manuals_command(lab, number, *more):
    _, verb, file, *words = shlex.split(blocks(PAGE, "sh")[number])
    out = lab.folder / "manual"
    run = lab.tactus(verb, ROOT / file, *words, "--out", out, *more, env=PYTHON).wait()
    shown = parsed(blocks(PAGE, "text")[1 + number])
    # The last digits of a power flow depend on the machine's linear algebra.
    assert parsed(run.stdout)[: len(shown)] == pytest.approx(shown)
    return out


def recorded(out, name):
    rows = query(out, f"SELECT value FROM records WHERE name = '{name}' ORDER BY ticks, element")
    return [value for (value,) in rows]


def voltages_alone(powers):
    import pandapower

    net = pandapower.create_empty_network()
    bus = pandapower.create_bus(net, 0.4)
    pandapower.create_ext_grid(net, bus)
    for _ in range(4):
        previous, bus = bus, pandapower.create_bus(net, 0.4)
        pandapower.create_line(net, previous, bus, 0.15, "NAYY 4x150 SE")
        pandapower.create_load(net, bus, 0.005)
    pandapower.create_sgen(net, bus, 0.0)
    for kilowatts in powers:
        net.sgen["p_mw"] = kilowatts / 1000
        pandapower.runpp(net, numba=False)
        yield from net.res_bus.vm_pu


def test_over_a_short_link_it_settles_with_the_voltages_of_pandapower_alone(lab):
    record = 'record.attributes=["grid.power", "grid.voltages"]'
    out = run_the_manuals_command(lab, 0, "--set", record, "--sync", "sequential", "--digest")
    powers, voltages = recorded(out, "power"), recorded(out, "voltages")
    assert len(powers) > 10
    assert voltages == list(voltages_alone(powers))
    assert 1.05 < max(voltages) < 1.1

    again = lab.run(file=bundled("grid"), sync="timewarp", env=PYTHON)
    assert again["conditions"] == ["settled"]
    assert query(out, "SELECT time, digest FROM run") == [(again["time"], again["digest"])]


def test_over_a_long_link_the_plant_trips(lab):
    out = run_the_manuals_command(lab, 1)
    ((peak,),) = query(out, "SELECT value FROM measures WHERE name = 'peak_voltage'")
    assert peak >= 1.1

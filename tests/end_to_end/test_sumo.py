"""SUMO gives in a federation what it gives alone, obeys its inputs, and its mistakes are named."""

import select
import shutil
import socket
import xml.etree.ElementTree as xml

import pytest
from harness import BUILD, PROTOCOLS, ROOT, blocks, bundled

pytestmark = pytest.mark.skipif(
    not (BUILD / "bin" / "tactus-sumo").exists() or not shutil.which("sumo"),
    reason="SUMO is not installed",
)

TRAFFIC = ROOT / "federates" / "traffic"
ONE_CAR = """<routes>
  <vType id="exact" sigma="0" speedDev="0"/>
  <route id="eastward" edges="west east"/>
  <vehicle id="car.1" type="exact" route="eastward" depart="3"/>
</routes>"""


def crossing(lab, settings="", routes=None, **keys):
    for name in ("crossing.net.xml", "crossing.rou.xml"):
        shutil.copy(TRAFFIC / name, lab.folder)
    if routes:
        (lab.folder / "crossing.rou.xml").write_text(routes)
    text = (TRAFFIC / "crossing.sumocfg").read_text().replace("</input>", "</input>" + settings)
    (lab.folder / "crossing.sumocfg").write_text(text)
    lab.federate("city", kind="sumo", file="crossing.sumocfg", **keys)


def alone(lab, *words):
    never = ["--xml-validation", "never", "--xml-validation.routes", "never"]
    lab.spawn("sumo", "-c", "crossing.sumocfg", *never, *words).wait()


def rows(lab, file, tag="tripinfo"):
    return [each.attrib for each in xml.parse(lab.folder / file).iter(tag)]


def command(lab, name, values, **keys):
    """Feeds each value to the input at its time."""
    crossing(lab, routes=ONE_CAR, inputs={name: "boss.order"}, **keys)
    publish = [{"topic": "order", "value": value, "delay": time} for time, value in values.items()]
    lab.stdio("boss", start={"publish": publish}, on_step={})


def measures(lab, until, *names):
    lab.federation(until=until)
    words = [word for n, name in enumerate(names) for word in ("--set", f"measures.m{n}={name}")]
    return list(lab.run(*words)["measures"].values())


@pytest.mark.parametrize(
    ("settings", "keys", "words"),
    [
        ("", {}, ["--seed", "7"]),
        ("", {"step": 7}, ["--seed", "7"]),
        ('<seed value="23423"/>', {}, []),
        ('<random value="true"/>', {}, ["--seed", "7", "--random", "false"]),
        ('<begin value="100"/>', {}, ["--seed", "7"]),
        ("", {"params": {"seed": 3, "step-length": 0.5}}, ["--seed", "3", "--step-length", "0.5"]),
    ],
)
def test_the_trips_are_those_of_sumo_alone(lab, settings, keys, words):
    crossing(lab, settings + '<end value="400"/><tripinfo-output value="trips.xml"/>', **keys)
    lab.federation(seed=7, measures={"arrived": "city.arrived"})
    run = lab.run()
    trips = rows(lab, "trips.xml")
    alone(lab, *words)
    assert trips == rows(lab, "trips.xml")
    assert run["measures"]["arrived"] == len(trips) > 30


def test_the_outputs_are_complete_at_a_stop(lab):
    params = {"tripinfo-output": "trips.xml", "device": {"tripinfo": {"probability": 1}}}
    crossing(lab, params=params, overrun=False)
    lab.federation(stop="city.arrived >= 20")
    end = lab.run()["time"]
    alone(lab, "--seed", "1", "--end", end, "--tripinfo-output", "alone.xml")
    assert rows(lab, "trips.xml") == rows(lab, "alone.xml") != []


def test_it_leaves_with_the_last_vehicle_if_nothing_else_ends_the_run(lab):
    crossing(lab, routes=ONE_CAR, params={"tripinfo-output": "trips.xml"})
    lab.federation(measures={"speed": "city.`vehicle.car.1.speed`"})
    run = lab.run()
    assert run.ending == ("quiescent", float(rows(lab, "trips.xml")[0]["arrival"]) + 1)
    assert run["measures"] == {"speed": None}


def test_the_readings_are_those_of_sumos_own_files(lab):
    (lab.folder / "loop.xml").write_text(
        '<additional><inductionLoop id="gate" lane="east_0" pos="50" period="999" file="gate.xml"/>'
        '<laneAreaDetector id="queue" lane="west_0" pos="0" endPos="200" file="NUL"/></additional>'
    )
    crossing(lab, step=10, params={"additional-files": ["loop.xml"]})
    totals = ["running", "halting", "departed", "arrived", "mean_speed"]
    others = ["detector.gate.passed", "edge.west.vehicles", "lane.west_0.vehicles"]
    others += ["detector.queue.vehicles", "light.centre.phase"]
    got = measures(lab, 250, *(f"city.`{name}`" for name in totals + others))

    outputs = ["--summary", "summary.xml", "--fcd-output", "fcd.xml"]
    alone(lab, "--seed", "1", "--end", "250", "-a", "loop.xml", *outputs)
    last = rows(lab, "summary.xml", "step")[-1]
    expected = [last[key] for key in ("running", "halting", "inserted", "arrived", "meanSpeed")]
    west = len(xml.parse(lab.folder / "fcd.xml").getroot()[-1].findall("*[@lane='west_0']"))
    expected += [rows(lab, "gate.xml", "interval")[0]["nVehContrib"], west, west, west, 2]
    assert got == pytest.approx([float(each) for each in expected], abs=0.006)


@pytest.mark.parametrize(
    ("name", "value", "reading", "expected"),
    [
        ("vehicle.car.1.speed", 4, "vehicle.car.1.speed", 4),  # Given before it departs.
        ("edge.west.speed_limit", 5, "vehicle.car.1.speed", 5),
        ("lane.west_0.speed_limit", 6, "vehicle.car.1.speed", 6),
        ("light.centre.state", "rr", "edge.west.halting", 1),
        ("light.centre.phase", 2, "edge.west.halting", 1),
        ("route.eastward.add", 3, "departed", 4),
        ("route.eastward.add", "bus", "departed", 2),
    ],
)
def test_an_input_drives_what_it_names(lab, name, value, reading, expected):
    command(lab, name, {1: value})
    assert measures(lab, 28, f"city.`{reading}`") == [pytest.approx(expected)]


def test_an_input_acts_from_when_it_is_due_whatever_the_step(lab):
    got = []
    for step in (1, 20):
        command(lab, "vehicle.car.1.speed", {0: 2, 12.5: 0}, step=step)
        got += measures(lab, 20, "city.`vehicle.car.1.distance`")
    assert got == [2 * (13 - 4)] * 2  # It is put on the road in the step from 3 s to 4 s.


@pytest.mark.parametrize(
    ("name", "value", "phrase"),
    [
        ("light.centre.state", "G", "is not 2 of the letters"),
        ("light.centre.phase", 9, "phase index 9"),
        ("light.centre.program", "night", "night"),
        ("edge.west.speed_limit", "fast", "a number"),
        ("route.eastward.add", -1, "from 0"),
    ],
)
def test_a_bad_value_fails_the_run_and_the_outputs_are_closed(lab, name, value, phrase):
    command(lab, name, {60: value}, params={"tripinfo-output": "trips.xml"})
    lab.federation(until=99)
    lab.run(status=1).says(f'input "{name}"', phrase)
    assert len(rows(lab, "trips.xml")) == 1


@pytest.mark.parametrize(
    ("keys", "measure", "phrase"),
    [
        ({}, "city.arived", 'Did you mean "city.arrived"?'),
        ({}, "city.`edge.wets.halting`", "edge.west.halting"),
        ({}, "city.`vehicle.a.sped`", "vehicle.a.speed"),
        ({"inputs": {"light.center.phase": "city.running"}}, "1", '"light.centre.phase"?'),
        ({"params": {"step_length": 1}}, "1", 'Did you mean "step-length"?'),
        ({"params": {"step-length": "long"}}, "1", "long"),
        ({"params": {"xml-validation": "always"}}, "1", "is always never"),
        ({"params": {"net-file": "absent.xml"}}, "1", "absent.xml"),
        ({"step": 1.5}, "1", "1.5 s is no multiple of SUMO's step-length of 1 s"),
        ({"routes": ONE_CAR.replace("west east", "west up")}, "1", "'up'"),
        ({"settings": "<oops"}, "1", "crossing.sumocfg"),
    ],
)
def test_a_mistake_is_named_before_time_starts(lab, keys, measure, phrase):
    crossing(lab, **keys)
    lab.federation(until=5, measures={"m": measure})
    lab.run(status=2).says(phrase)


def test_a_vehicle_has_units_and_one_that_never_comes_is_a_warning(lab):
    command(lab, "vehicle.car.1.speed", {0: 5})
    speed = {"from": "city.vehicle.car.1.speed", "unit": "km/h"}
    lab.stdio("reader", start={}, on_step={}, inputs={"speed": speed})
    lab.federation(until=20, measures={"x": "city.`vehicle.cat.1.x`"})
    assert "vehicle.cat.1.x" in lab.run().complaints
    assert lab.calls("reader")[-1] == (20, 1, [pytest.approx(18)])


def test_the_file_must_be_a_configuration_that_names_a_network(lab):
    crossing(lab)
    lab.run("--set", "city.file=crossing.net.xml", status=2).says("must be a .sumocfg")
    (lab.folder / "crossing.sumocfg").write_text("<configuration/>")
    lab.run(status=2).says("it names no net-file")


def test_a_broken_network_is_named_with_its_line(lab):
    crossing(lab)
    (lab.folder / "crossing.net.xml").write_text('<net version="1.9">\n<edge id="a">\n<<\n')
    lab.run(status=2).says("crossing.net.xml", "At line")


def test_a_mistake_that_sumo_finds_late_fails_the_run(lab):
    late = '<vehicle id="lost" depart="50"><route edges="west north"/></vehicle></routes>'
    crossing(lab, routes=ONE_CAR.replace("</routes>", late))
    lab.run(status=1).says("SUMO cannot go on", "'lost' has no valid route")


def test_no_schema_is_fetched(lab):
    with socket.create_server(("127.0.0.1", 0)) as server:
        schema = f"http://127.0.0.1:{server.getsockname()[1]}/routes_file.xsd"
        root = '<routes xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
        routes = ONE_CAR.replace("<routes>", f'{root} xsi:noNamespaceSchemaLocation="{schema}">')
        settings = '<xml-validation value="always"/><xml-validation.routes value="always"/>'
        crossing(lab, settings, routes)
        assert measures(lab, 60, "city.arrived") == [1]
        assert not select.select([server], [], [], 0)[0]


def test_the_showcase_has_one_answer_and_its_controller_beats_the_fixed_cycle(lab):
    for text, example in zip(blocks("docs/sumo.md", "toml"), ("sumo", "traffic"), strict=True):
        assert text in bundled(example).read_text()
    fixed = lab.run("--out", lab.folder / "fixed", file=bundled("sumo"))
    first, *others = (
        lab.run("--out", lab.folder / sync, file=bundled("traffic"), sync=sync)
        for sync in PROTOCOLS
    )
    assert first["status"] == fixed["status"] == "stopped"
    assert all(other.answer == first.answer for other in others)
    assert first["measures"]["mean_queue"] < fixed["measures"]["mean_queue"]

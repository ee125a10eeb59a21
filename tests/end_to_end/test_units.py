"""Units on topics, a late federate's declaration against the plan, and dates."""

import pytest


def plant(lab, unit, value=1.5, **keys):
    start = {"declare": {"power": unit}, "publish": [{"topic": "power", "value": value}]}
    lab.stdio("plant", start, **keys)


def meter(lab, unit, source="plant.power", **keys):
    lab.stdio("meter", {"declare": {"load": unit}}, inputs={"load": source}, **keys)


def received(lab, name="meter"):
    return [value for _, _, values in lab.calls(name) for value in values]


@pytest.mark.parametrize(
    ("given", "wanted", "value"),
    [("kW", "W", 1500), ("°C", "K", 1.5 + 273.15), ("widgets", "widgets", 1.5), ("", "W", 1.5)],
)
def test_a_value_arrives_in_the_unit_that_is_wanted(lab, given, wanted, value):
    plant(lab, given)
    meter(lab, wanted)
    lab.federation(measures={"power": "plant.power"})
    run = lab.run()
    assert received(lab) == [value]
    assert run["measures"] == {"power": 1.5}
    assert run.complaints == ""


@pytest.mark.parametrize(
    ("wanted", "cause"), [("V", "different things"), ("KW", 'Did you mean "kW"?')]
)
def test_a_unit_that_does_not_fit_is_refused_before_time_starts(lab, wanted, cause):
    plant(lab, "kW")
    meter(lab, wanted)
    lab.run(status=2).says(lab.place_of("plant.power"), f'in "{wanted}"', 'in "kW"', cause)
    assert lab.steps("meter") == []


def test_the_file_gives_units_to_programs_that_declare_none(lab):
    lab.stdio("plant", 'return publish("power", 1.5)', units={"power": "MWh"})
    lab.stdio("meter", inputs={"load": {"from": "plant.power", "unit": "kW h"}})
    lab.run()
    assert received(lab) == [1500]
    words = ("check", lab.file, "--json", "--set", "meter.inputs.load.unit=bar")
    lab.tactus(*words).wait(2).says("different things")


def test_the_file_may_not_contradict_a_program(lab):
    plant(lab, "kW", units={"power": "W", "powre": "W"})
    meter(lab, "W", {"from": "plant.power", "unit": "MW"})
    lab.run(status=2).says('declares "kW"', 'declares "W"', 'Did you mean "power"?')


def test_each_federate_has_one_conversion_for_an_input(lab):
    plant(lab, "kW")
    lab.stdio("roof", 'return publish("sun", 2.0)', units={"sun": "MW", "wind": "kW"})
    meter(lab, "W", ["plant.power", "roof.sun"])
    lab.run()
    assert received(lab) == [1500, 2e6]
    meter(lab, "W", ["roof.sun", "roof.wind"])
    lab.run(status=2).says('"roof.sun" in "MW"', '"roof.wind" in "kW"', "different conversions")


def test_a_late_reader_gets_its_conversions(lab):
    lab.stdio("plant", {"next": 2}, 'return publish("power", 1.5)', units={"power": "kW"})
    meter(lab, "W", joins=1)
    lab.run()
    assert received(lab) == [1500]


def test_a_late_publisher_needs_its_unit_in_the_file(lab):
    plant(lab, "kW", joins=1)
    meter(lab, "W")
    lab.federation(until=2)
    lab.run(status=2).says("joins late", 'units = { power = "kW" }')
    lab.run("--set", "plant.units.power=kW")
    assert received(lab) == [1500]


def test_a_late_federate_must_have_what_is_wanted_of_it(lab):
    plant(lab, "W", joins=1)
    meter(lab, "W", "plant.powre")
    lab.federation(until=2)
    lab.run(status=2).says("nobody publishes", 'Did you mean "plant.power"?')
    meter(lab, "W")
    lab.run("--set", "measures.m=plant.pwer", status=2).says('has no attribute "pwer"')
    lab.native("late", "program", "units", inputs={"powre": "plant.power"}, joins=1)
    lab.run(status=2).says('has no input "powre"', 'Did you mean "power"?')


@pytest.mark.parametrize(
    ("keys", "word"),
    [
        ({"after": "clock"}, "after"),
        ({"iterate": True}, "iterate"),
        ({"joins": 1}, "joins"),
        ({"optional": True}, "optional"),
        ({"inputs": {"in": {"from": "clock.tick", "initial": 0}}}, "initial"),
        ({"inputs": {"in": {"from": "clock.tick", "reduce": "sum"}}}, "reduce"),
    ],
)
def test_what_only_a_program_can_do_is_refused_for_entities(lab, keys, word):
    lab.stdio("clock", step=1)
    lab.native("model", "entities", "watchdogs", **keys)
    lab.federation(until=2)
    lab.run(status=2).says(lab.place_of(word), "hosts entities", f'"{word}"')


def test_a_run_that_starts_at_a_date_ends_at_one(lab):
    lab.stdio("clock", step="12 h")
    lab.federation(start="2030-12-31T06:00:00+01:00", until="2031-01-01T07:00:00.5")
    run = lab.run()
    assert (run["time"], run["date"]) == (90000.5, "2031-01-01T07:00:00.5+01:00")
    assert "90000.5 s (2031-01-01T07:00:00.5+01:00)." in lab.tactus("run", lab.file).wait().stdout
    assert "date" not in lab.run("--set", "federation.start=", "--set", "federation.until=1").json

"""An FMU's variables as parameters, inputs, topics and attributes: types, arrays, units, clocks."""

import pytest
from fmus import add, both_versions, echo, heard, listen, needs_adapter, send, variable

pytestmark = needs_adapter

SHARED = {"Float64": 0.1, "Int32": -(2**31), "Boolean": True, "String": "grüß", "Enumeration": 1}
ONLY_3 = {
    "Float32": 0.5,
    "Int8": -128,
    "UInt8": 255,
    "Int16": -(2**15),
    "UInt16": 2**16 - 1,
    "UInt32": 2**32 - 1,
    "Int64": -(2**63),
    "UInt64": 2**64 - 1,
    "matrix": [1.5, 2, 3, 4],
    "counts": [2**53 + 1, -1],
    "flags": [False, True],
    "words": ['a "b"'],
    "blobs": ["00ff"],
}


def last_outputs(lab, names):
    listen(lab, *(f"{name}_out" for name in names))
    lab.federation(until=1)
    lab.run()
    return {name: heard(lab, f"{name}_out")[-1][1] for name in names}


@both_versions
def test_every_type_goes_in_and_comes_out_unchanged(lab, version):
    values = SHARED | (ONLY_3 if version == 3 else {})
    add(lab, "Echo", version, inputs=send(lab, {0.5: values}))
    assert last_outputs(lab, values) == values


def test_parameters_take_names_of_items_nested_arrays_and_a_new_size(lab):
    params = {"matrix": [[1, 2, 3], [4, 5, 6]], "n": 3, "Enumeration": "high", "Binary": "ab"}
    add(lab, "Echo", 3, params=params | {"UInt64": str(2**64 - 1)})
    expected = {"matrix": [1, 2, 3, 4, 5, 6], "counts": [0, 0, 0], "Enumeration": 1}
    expected |= {"Binary": "YWI=", "UInt64": 2**64 - 1}
    assert last_outputs(lab, expected) == expected


@pytest.mark.parametrize("name", ["String_out", "Binary_out", "words_out"])
def test_text_can_be_recorded_but_an_expression_does_not_pass_over_it(lab, name):
    add(lab, "Echo", 3)
    lab.federation(until=1)
    lab.file.write_text(lab.file.read_text() + f'[record]\ntopics = ["model.{name}"]\n')
    assert lab.run("--out", "out").ending == ("until", 1)
    lab.federation(until=1, measures={"text": f"model.{name}"})
    lab.run(status=1).says(f'"{name}"', "not a number")


def test_an_array_sets_the_elements_of_fmi_2(lab):
    variables = [*echo("a[1,1]", 1, "Float64"), *echo("a[1,2]", 2, "Float64")]
    add(lab, "Echo", 2, fmu={"variables": variables}, params={"a": [[7, 8]]})
    assert last_outputs(lab, ["a[1,1]", "a[1,2]"]) == {"a[1,1]": 7, "a[1,2]": 8}


@both_versions
def test_measures_read_outputs_locals_and_parameters_from_time_0_to_until(lab, version):
    add(lab, "Tank", version, step=0.25, params={"x": 3, "u": 2, "line": {"a": 1, "b": 4}})
    measures = {"x": "model.x", "first": "time_min(model.x)", "y": "time_min(model.y)"}
    lab.federation(until=2, measures=measures | {"b": "model.`line.b`", "time": "model.time"})
    result = lab.run()
    assert result["measures"] == {"x": 7, "first": 3, "y": 9, "b": 4, "time": 2}
    assert result.complaints == ""


@both_versions
def test_a_tunable_parameter_may_be_an_input(lab, version):
    send(lab, {1: {"a": 5}})
    add(lab, "Tank", version, step=1, inputs={"line.a": {"from": "source.a", "initial": 2}})
    listen(lab, "y")
    lab.federation(until=2)
    lab.run()
    assert heard(lab, "y") == [(0, 2), (1, 2), (2, 5)]


@both_versions
def test_units_convert_by_name_or_by_the_fmus_definition(lab, version):
    units = {
        "kW": {"kg": 1, "m": 2, "s": -3, "factor": 1000},
        "Pferd": {"kg": 1, "m": 2, "s": -3, "factor": 735.5},
        "F": {"K": 1, "factor": 5 / 9, "offset": 459.67 * 5 / 9},  # Not the farad.
        "degC": {"K": 1, "offset": 273.15},
    }
    variables = [
        variable("power", 1, "input", start=0, unit="Pferd"),
        variable("power_out", 25, "output", unit="kW"),
        variable("heat", 2, "input", start=0, unit="F"),
        variable("heat_out", 26, "output"),
        variable("rise", 3, "input", start=0, unit="degC", relativeQuantity="true"),
        variable("rise_out", 27, "output"),
    ]
    schedule = {0: {"power": 1471, "heat": 100, "rise": 3}}
    inputs = send(lab, schedule, units={"power": "W", "heat": "degC", "rise": "K"})
    add(lab, "Echo", version, fmu={"variables": variables, "units": units}, inputs=inputs)
    lab.stdio("sink", inputs={"power_out": {"from": "model.power_out", "unit": "W"}})
    lab.federation(until=1, measures={"heat": "model.heat_out", "rise": "model.rise_out"})
    assert lab.run()["measures"] == pytest.approx({"heat": 212, "rise": 3})
    assert heard(lab, "power_out")[-1] == (1, pytest.approx(2000))
    lab.run("--set", "source.units.power=V", status=2).says("different things")


def test_clocks_tick_at_their_own_times(lab):
    schedule = {0.5: {"amount": 3}, 1: {"trigger": True}, 2.5: {"trigger": True, "amount": 4}}
    add(lab, "Clocks", 3, inputs=send(lab, schedule))
    listen(lab, "sampled_at", "second", "total", "rang_at")
    lab.federation(until=4, measures={"ticks": "model.periodic", "none": "time_min(model.second)"})
    ticks = [0.25 + 0.375 * n for n in range(11)]
    assert lab.run()["measures"] == {"ticks": len(ticks), "none": 0}
    so_far = {time: [tick for tick in ticks if tick <= time] for time in (1, 2, 3, 4)}
    assert heard(lab, "sampled_at") == [(time, each[-1]) for time, each in so_far.items()]
    assert heard(lab, "second") == [(time, len(each) // 2) for time, each in so_far.items()]
    # The first trigger is due at a step's start, and the second waits for a step's end.
    assert heard(lab, "total") == [(2, 3), (3, 7)]
    assert heard(lab, "rang_at") == [(2, 1.125), (4, 3.125)]


@pytest.mark.parametrize(
    ("model", "params", "phrase"),
    [
        ("Tank", {"troubel": "x"}, 'is no variable of the FMU. Did you mean "trouble"?'),
        ("Tank", {"line": {"bb": 1}}, '"line.bb", which is no variable of the FMU. Did you mean'),
        ("Tank", {"y": 1}, "cannot be set"),
        ("Tank", {"line.b": -2}, "-2 is below the FMU's min of -1"),
        ("Tank", {"x": "full"}, 'wanted a number, but got the text "full"'),
        ("Echo", {"UInt8": 256}, "from 0 to 255"),
        ("Echo", {"Float32": 1e39}, "does not fit a Float32"),
        ("Echo", {"Enumeration": "top"}, '"low" (0), but got "top"'),
        ("Echo", {"matrix": [1, 2]}, "wanted an array of 4 elements, but got 2"),
        ("Echo", {"blobs": ["0g"]}, "hexadecimal"),
    ],
)
def test_a_wrong_parameter_is_refused_with_its_line(lab, model, params, phrase):
    add(lab, model, 3, step=1, params=params)
    lab.run(status=2).says(lab.place_of("params"), phrase)


def test_unknown_inputs_and_outputs_get_the_nearest_name(lab):
    send(lab, {0: {"u": 1}})
    add(lab, "Tank", 2, step=1, inputs={"uu": "source.u"})
    lab.run(status=2).says(lab.place_of("uu"), 'has no input "uu". Did you mean "u"?')
    add(lab, "Tank", 2, step=1)
    lab.federation(measures={"m": "model.trouble_ta"})
    lab.run(status=2).says('Did you mean "model.trouble_at"?')


def test_a_value_that_an_input_cannot_take_fails_the_run(lab):
    add(lab, "Echo", 3, inputs=send(lab, {1: {"Int8": 1.5}}))
    lab.federation(until=5)
    lab.run(status=1).says('input "Int8" cannot take what source sent', "a whole number")

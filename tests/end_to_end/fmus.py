"""Describes and packs the FMUs whose one binary is built from tests/adapters/fmu/."""

import platform
import zipfile
from xml.sax.saxutils import quoteattr

import pytest
from harness import BUILD

BINARY = BUILD / "tests" / "bin" / "test-fmu.so"
PLATFORMS = {2: "linux64", 3: f"{platform.machine()}-linux"}
LOGS = ["logEvents", "logStatusError"]

needs_adapter = pytest.mark.skipif(
    not (BUILD / "bin" / "tactus-fmu").exists(), reason="libzip or pugixml is missing"
)
both_versions = pytest.mark.parametrize("version", [2, 3])


def variable(name, reference, causality, kind="Float64", start=None, **attributes):
    """`dimensions` has a size, or `{"valueReference": N}`, for each."""
    if causality == "parameter":
        attributes.setdefault("variability", "fixed")
    elif not kind.startswith("Float"):
        attributes.setdefault("variability", "discrete")
    if start is not None:
        attributes["start"] = start
        if causality == "output":
            attributes["initial"] = "exact"
    return kind, {"name": name, "valueReference": reference, "causality": causality} | attributes


def echo(name, reference, kind, start=0, **attributes):
    """The input NAME, and the output NAME_out that repeats it."""
    return [
        variable(name, reference, "input", kind, start, **attributes),
        variable(f"{name}_out", reference + 24, "output", kind, **attributes),
    ]


def clock(name, reference, causality, cadence, **attributes):
    return variable(name, reference, causality, "Clock", intervalVariability=cadence, **attributes)


INTEGERS = [f"{sign}Int{bits}" for bits in (8, 16, 32, 64) for sign in ("", "U")]
SIZED = [{"valueReference": 23}]
ECHO_2 = [
    *echo("Float64", 1, "Float64"),
    *echo("Int32", 2, "Int32"),
    *echo("Boolean", 3, "Boolean", "false"),
    *echo("String", 4, "String", ""),
    *echo("Enumeration", 5, "Enumeration", declaredType="Gear"),
]
ECHO_3 = [
    *ECHO_2,
    *(
        each
        for n, kind in enumerate(INTEGERS)
        if kind != "Int32"
        for each in echo(kind, 6 + n, kind)
    ),
    *echo("Float32", 14, "Float32"),
    *echo("Binary", 15, "Binary", ""),
    variable("n", 23, "structuralParameter", "UInt64", 2, variability="fixed", max=3),
    *echo("matrix", 16, "Float64", dimensions=[2, *SIZED]),
    *echo("counts", 17, "Int64", dimensions=SIZED),
    *echo("flags", 18, "Boolean", "false", dimensions=SIZED),
    *echo("words", 19, "String", "", dimensions=[1]),
    *echo("blobs", 20, "Binary", "", dimensions=[1]),
]

# Each has its default step and its variables.
MODELS = {
    "Dahlquist": (
        0.1,
        [variable("x", 1, "output", start=1), variable("k", 2, "parameter", start=1)],
    ),
    "VanDerPol": (
        0.01,
        [variable("x0", 1, "output", start=2), variable("x1", 2, "output", start=0)],
    ),
    "BouncingBall": (
        0.01,
        [variable("h", 1, "output", start=1), variable("v", 2, "output", start=0)],
    ),
    "Stair": (0.2, [variable("counter", 1, "output", "Int32", 1)]),
    "Tank": (
        None,
        [
            variable("x", 1, "output", start=0),
            variable("u", 2, "input", start=0),
            variable("y", 3, "output"),
            variable("line.a", 4, "parameter", start=0, variability="tunable"),
            variable("line.b", 5, "parameter", start=0, min=-1),
            variable("trouble", 6, "parameter", "String", ""),
            variable("trouble_at", 7, "parameter", start=0),
            variable("mark", 8, "parameter", start=0),
        ],
    ),
    "Echo": (1, ECHO_3),
    "Clocks": (
        1,
        [
            clock("periodic", 1, "input", "constant", intervalDecimal=0.375, shiftDecimal=0.25),
            clock("trigger", 2, "input", "triggered"),
            clock("second", 3, "output", "triggered"),
            variable("sampled_at", 4, "output", variability="discrete", clocks=1),
            variable("amount", 5, "input", "Int32", 0, clocks=2),
            variable("total", 6, "output", "Int32", clocks=2),
            clock("alarm", 7, "input", "countdown"),
            variable("rang_at", 8, "output", variability="discrete", clocks=7),
        ],
    ),
}


def element(tag, attributes=None, *children):
    pairs = "".join(f" {key}={quoteattr(str(value))}" for key, value in (attributes or {}).items())
    return (
        "\n".join([f"<{tag}{pairs}>", *children, f"</{tag}>"]) if children else f"<{tag}{pairs}/>"
    )


def variable_2(kind, attributes):
    general = ("name", "valueReference", "causality", "variability", "initial")
    typed = {key: value for key, value in attributes.items() if key not in general}
    outer = {key: value for key, value in attributes.items() if key in general}
    tag = {"Float64": "Real", "Int32": "Integer"}.get(kind, kind)
    return element("ScalarVariable", outer, element(tag, typed))


def variable_3(kind, attributes):
    attributes = dict(attributes)
    children = [
        element("Dimension", each if isinstance(each, dict) else {"start": each})
        for each in attributes.pop("dimensions", [])
    ]
    if kind in ("String", "Binary") and "start" in attributes:
        children.append(element("Start", {"value": attributes.pop("start")}))
    return element(kind, attributes, *children)


def structure(version, variables):
    outputs = [
        (n, each) for n, (_, each) in enumerate(variables, 1) if each["causality"] == "output"
    ]
    unknown = [(n, each) for n, each in outputs if "start" not in each and "clocks" not in each]
    if version == 3:
        return [
            element(tag, {"valueReference": each["valueReference"]})
            for tag, some in (("Output", outputs), ("InitialUnknown", unknown))
            for _, each in some
        ]
    return [
        element(tag, {}, *(element("Unknown", {"index": n}) for n, _ in some))
        for tag, some in (("Outputs", outputs), ("InitialUnknowns", unknown))
        if some
    ]


def describe(
    model, version, variables=None, units=None, can_save=True, can_vary=True, can_serialize=False
):
    """`units` maps a name to the attributes of its <BaseUnit>."""
    step, usual = MODELS[model]
    variables = variables or (ECHO_2 if (model, version) == ("Echo", 2) else usual)
    variables = [variable("time", 0, "independent"), *variables]
    abilities = {
        "modelIdentifier": "model",
        "canHandleVariableCommunicationStepSize": str(can_vary).lower(),
        "canGetAndSetFMU" + ("state" if version == 2 else "State"): str(can_save).lower(),
    }
    if can_serialize:
        abilities["canSerializeFMU" + ("state" if version == 2 else "State")] = "true"
    items = [element("Item", {"name": name, "value": n}) for n, name in enumerate(["low", "high"])]
    if version == 2:
        gear = element("SimpleType", {"name": "Gear"}, element("Enumeration", {}, *items))
    else:
        gear = element("EnumerationType", {"name": "Gear"}, *items)
        abilities |= {"hasEventMode": "true", "mightReturnEarlyFromDoStep": "true"}
    units = [element("Unit", {"name": n}, element("BaseUnit", b)) for n, b in (units or {}).items()]
    token = "guid" if version == 2 else "instantiationToken"
    write = variable_2 if version == 2 else variable_3
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + element(
        "fmiModelDescription",
        {"fmiVersion": f"{version}.0", "modelName": model, token: model},
        element("CoSimulation", abilities),
        *([element("UnitDefinitions", {}, *units)] if units else []),
        element("TypeDefinitions", {}, gear),
        element("LogCategories", {}, *(element("Category", {"name": each}) for each in LOGS)),
        element("DefaultExperiment", {"stepSize": step} if step else {}),
        element("ModelVariables", {}, *(write(*each) for each in variables)),
        element("ModelStructure", {}, *structure(version, variables)),
    )


def contents(model, version, **options):
    return {
        "modelDescription.xml": describe(model, version, **options),
        f"binaries/{PLATFORMS[version]}/model.so": BINARY.read_bytes(),
    }


def pack(file, entries):
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in entries.items():
            archive.writestr(name, data)
    return file


def add(lab, model, version, name="model", fmu=None, **keys):
    """Adds a federate, and returns its file. `fmu` has options for `describe`."""
    lab.federate(name, kind="fmu", file=f"{name}.fmu", **keys)
    return pack(lab.folder / f"{name}.fmu", contents(model, version, **(fmu or {})))


def listen(lab, *names):
    """Adds a federate that hears these topics of `model`."""
    lab.stdio("sink", inputs={name: f"model.{name}" for name in names})


def heard(lab, name):
    """What `listen` has heard of a topic, as (time, value)."""
    events = (event for step in lab.steps("sink") for event in step["events"])
    return [(event["time"], event["value"]) for event in events if event["input"] == name]


def send(lab, schedule, **keys):
    """Adds `source`, which publishes {time: {topic: value}}. Returns inputs of the same names."""
    body = f"""
        schedule = {schedule!r}
        later = [each for each in schedule if each > time]
        sent = [{{"topic": topic, "value": value}} for topic, value in schedule[time].items()]
        return {{"publish": sent, "next": min(later, default=None)}}
    """
    lab.stdio("source", {"next": min(schedule)}, body, **keys)
    return {topic: f"source.{topic}" for values in schedule.values() for topic in values}

"""`tactus fom` counts what object models declare, and places their mistakes."""

import os
import re
from pathlib import Path

import pytest
from harness import blocks

PUBLISHED = Path(os.environ.get("TACTUS_TEST_DATA", "/nonexistent")) / "fom"
published = pytest.mark.skipif(not PUBLISHED.exists(), reason="TACTUS_TEST_DATA has no fom/")
COUNTS = ["object_classes", "attributes", "interaction_classes", "parameters"]
CARS = blocks("docs/fom.md", "xml")[0]
FED = """;; Tanks
(FED (Federation Tanks) (FEDversion v1.3)
  (objects
    (class ObjectRoot
      (class Tank (attribute Place reliable timestamp)))))
"""


def check(lab, *texts, status=0):
    """The texts are the files a, b and so on."""
    names = "abc"[: len(texts)]
    for name, text in zip(names, texts, strict=True):
        (lab.folder / name).write_bytes(text.encode() if isinstance(text, str) else text)
    return lab.tactus("fom", *names, "--json").wait(status)


def counts(run):
    return [run[key] for key in COUNTS]


def with_table(table):
    """The table is on line 16."""
    return CARS.replace("</objectModel>", f"{table}</objectModel>")


def dimension(bound):
    row = f"<dimension><name>Zone</name><upperBound>{bound}</upperBound></dimension>"
    return with_table(f"<dimensions>{row}</dimensions>")


def rate(hertz):
    row = f"<updateRate><name>Slow</name><rate>{hertz}</rate></updateRate>"
    return with_table(f"<updateRates>{row}</updateRates>")


def datatype(name, representation):
    row = f"<name>{name}</name><representation>{representation}</representation>"
    table = f"<simpleDataTypes><simpleData>{row}</simpleData></simpleDataTypes>"
    return with_table(f"<dataTypes>{table}</dataTypes>")


def test_the_manual_shows_what_is_printed(lab):
    (lab.folder / "cars.xml").write_text(CARS)
    run = lab.tactus("fom", "cars.xml").wait()
    assert (run.stdout, run.stderr) == (blocks("docs/fom.md", "text")[0], "")


def test_what_files_repeat_counts_once(lab):
    run = check(lab, CARS, dimension(4), FED)
    assert counts(run) == [3, 2, 0, 0]
    assert run["objects"]["HLAobjectRoot.Tank"] == {"Place": None}
    assert [each["format"] for each in run["modules"]] == ["IEEE 1516-2010"] * 2 + ["HLA 1.3"]


NAMED = CARS.replace("Car", "Café")
SPELLINGS = {
    "bom": NAMED.encode("utf-8-sig"),
    "utf-16": NAMED.encode("utf-16"),
    "utf-16 with no mark": NAMED.encode("utf-16-be"),
    "latin-1": ('<?xml version="1.0" encoding="ISO-8859-1"?>' + NAMED).encode("latin-1"),
    "prefixes": re.sub(r"<(/?)", r"<\1omt:", NAMED).replace("xmlns=", "xmlns:omt="),
    "markup in names": NAMED.replace("Café", "\r\n <!-- new -->Caf&#233; "),
    "empty rows": NAMED.replace("<objects>", "<dimensions><dimension/></dimensions><objects>"),
}


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_a_file_may_be_spelt_in_many_ways(lab, text):
    run = check(lab, text)
    assert run["objects"] == {"HLAobjectRoot": {}, "HLAobjectRoot.Café": {"Speed": "HLAfloat64BE"}}
    assert run["warnings"] == []


DEEP = "<objectClass><name>A</name>" * 20000 + "</objectClass>" * 20000
MISTAKES = [
    ("", "a:1: the file is empty"),
    ("\nname = 1", "a:2: it is neither XML nor a .fed file"),
    ("<html/>", "a:1: the root element is <html>"),
    (CARS.replace("</attribute>", "</atribute>"), "a:12: the XML is not well formed"),
    (CARS + CARS, "a:17: this follows the end"),
    (CARS.replace("TimeStamp", "Soon").replace("\n", "\r\n"), 'a:11: "Soon" is no order'),
    (CARS.replace("<name>Speed</name>", "").encode("utf-16"), "a:7: this <attribute> has no name"),
    (CARS.replace("Car", "Car.Taxi"), 'a:5: the name of class "Car.Taxi" has a dot'),
    (CARS.replace("</attribute>", '</attribute><attribute name="Speed"/>'), "already, at a:7"),
    (CARS.replace("<attribute>", DEEP + "<attribute>"), "a:7: classes nest more than 100 deep"),
    (dimension(-1), 'a:16: upperBound is "-1"'),
    (rate("fast"), 'a:16: rate is "fast"'),
    (with_table('<switches><autoProvide isEnabled="ja"/></switches>'), 'a:16: isEnabled is "ja"'),
    (FED.replace(")))))", ")))"), 'a:3: "(objects" is never closed'),
    (FED + ")", 'a:6: this ")" closes nothing'),
    (FED.replace("timestamp", "soon"), 'a:5: "soon" is no order'),
    ("(" * 100000, "a:1: clauses nest more than 100 deep"),
]


@pytest.mark.parametrize(("text", "error"), MISTAKES, ids=[error for _, error in MISTAKES])
def test_a_mistake_is_placed(lab, text, error):
    check(lab, text, status=2).says(error)


def test_a_missing_file_is_named(lab):
    lab.tactus("fom", "no.xml", "--json").wait(2).says("no.xml: cannot read it: No such file")


CONFLICTS = [
    (CARS, CARS.replace("Speed", "Seats"), 'adds the attribute "Seats"', 7, 5),
    (CARS, CARS.replace("TimeStamp", "Receive"), "is Receive here and TimeStamp there", 7, 7),
    (CARS, CARS.replace("64BE", "32BE"), "is HLAfloat32BE here and HLAfloat64BE there", 7, 7),
    (dimension(4), dimension(5), 'the dimension "Zone"', 16, 16),
    (rate(1), rate(2), 'the update rate "Slow"', 16, 16),
    (datatype("Mass", "HLAfloat32BE"), datatype("Mass", "HLAoctet"), '"Mass"', 16, 16),
]


@pytest.mark.parametrize("conflict", CONFLICTS, ids=lambda conflict: conflict[2])
def test_a_conflict_names_both_places(lab, conflict):
    first, second, cause, here, there = conflict
    check(lab, first, second, status=2).says(cause, f"b:{here}: ", f"at a:{there}")


WARNINGS = [
    (CARS.replace("HLAfloat64BE", "Knots"), 'a:7: the datatype "Knots" is not defined'),
    (datatype("Mass", "Real"), 'a:16: the datatype "Real", which "Mass" uses, is not defined'),
    (datatype("HLAboolean", "HLAoctet"), 'a:16: the datatype "HLAboolean" differs'),
    (CARS.replace("HLAobjectRoot", "Thing"), 'a:3: class "Thing" has no parent'),
    (CARS.replace("attribute>", "atribute>"), "a:7: <atribute> is not known"),
    (FED.replace("timestamp", "timestamp Map"), 'a:5: the space "Map" is not defined'),
    (FED.replace("attribute", "atribute"), 'a:5: "(atribute" is not known'),
]


@pytest.mark.parametrize(("text", "start"), WARNINGS, ids=[start for _, start in WARNINGS])
def test_a_doubt_is_a_warning(lab, text, start):
    run = check(lab, text)
    (warning,) = run["warnings"]
    assert warning.startswith(start)
    assert warning in run.stderr


@published
def test_each_published_file_has_the_counts_of_its_sources(lab):
    row = r"(?m)^\| (\S+\.(?:xml|fed)) \|.*\| (\d+) \| (\d+) \| (\d+) \| (\d+) \|$"
    rows = re.findall(row, (PUBLISHED / "SOURCES.md").read_text())
    assert rows
    for name, *expected in rows:
        run = lab.tactus("fom", PUBLISHED / name, "--json").wait()
        assert counts(run) == [int(count) for count in expected], name


@published
@pytest.mark.parametrize(
    ("patterns", "expected"),
    [
        (["Restaurant*"], [35, 10, 16, 4]),
        (["SISO_SpaceFOM*"], [6, 29, 2, 1]),
        (["RPR-FOM2D18.xml", "UASmodule.xml"], [65, 311, 79, 277]),
    ],
)
def test_each_published_set_merges_in_either_order(lab, patterns, expected):
    files = [file for pattern in patterns for file in sorted(PUBLISHED.glob(pattern))]
    for order in (files, files[::-1]):
        run = lab.tactus("fom", *order, "--json").wait()
        assert (counts(run), run["warnings"]) == (expected, [])


@published
def test_two_published_models_disagree_on_mass(lab):
    files = [PUBLISHED / "RPR-FOM2D18.xml", PUBLISHED / "SISO_SpaceFOM_datatypes.xml"]
    lab.tactus("fom", *files, "--json").wait(2).says('"Mass"', *(f"{file}:" for file in files))

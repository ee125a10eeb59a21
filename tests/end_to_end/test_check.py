"""`tactus check` warns of loose ends, and draws the graph."""

import json
import shutil

import pytest
from harness import bundled, needs, sets
from observed import RELAY


def warnings(lab, *words):
    return lab.tactus("check", lab.file, "--json", *words).wait()["warnings"]


def test_the_file_alone_shows_unread_and_doubtful_topics(lab):
    lab.federate("a", units={"level": "m", "spill": "L"})
    lab.federate("b", inputs={"x": "a.levle", "y": "log.rows"})
    lab.federate("log", kind="recorder", file="log.csv", inputs={"x": "a.level"})
    found = warnings(lab)
    assert len(found) == 3
    assert lab.place_of("spill") in found[0] and 'nobody reads "a.spill"' in found[0]
    assert '"a.levle", which perhaps nobody publishes' in found[1] and '"level"?' in found[1]
    assert '"log.rows", which nobody publishes' in found[2]


def test_with_start_the_programs_tell_their_names_and_no_time_passes(lab):
    lab.federate("pump", command="tactus-pump", params={"target": 1, "gain": 1, "max_flow": 1})
    lab.stdio("tank", {"declare": {"level": "m"}}, step=1)
    found = " ".join(warnings(lab, "--start"))
    for phrase in (
        'to the input "level" of federate "pump"',
        'reads "pump.flow"',
        'reads "tank.level"',
    ):
        assert phrase in found
    assert lab.steps("tank") == [] and not (lab.folder / "runs").exists()

    def check(settings):
        return lab.tactus("check", lab.file, "--json", "--start", *sets(settings))

    check({"pump.inputs.level": "tank.depth"}).wait(2).says("which nobody publishes")
    lab.stdio("tank", {"declare": {"level": "kg"}})
    check({"pump.inputs.level": "tank.level"}).wait(2).says("kg")


@pytest.mark.parametrize("name", ["tank", "torus", "phold", "pucks"])
def test_a_sound_federation_gets_no_warning(lab, name):
    assert lab.tactus("check", bundled(name), "--start", "--json").wait()["warnings"] == []


def test_starting_leaves_what_a_recorder_has_written(lab):
    lab.stdio("a", on_step=RELAY, step=1)
    lab.federate("log", kind="recorder", file="log.csv", inputs={"x": "a.x"})
    (lab.folder / "log.csv").write_text("earlier")
    warnings(lab, "--start")
    assert (lab.folder / "log.csv").read_text() == "earlier"


def test_a_cycle_with_no_lookahead_is_named_unless_something_breaks_it(lab):
    for name, sender in ("ac", "ba", "cb", "dc"):
        lab.federate(name, inputs={"x": f"{sender}.x"})
    (warning,) = warnings(lab)
    assert 'a cycle with no lookahead through "a", "b", "c".' in warning
    for remedy in ("b.lookahead=1", "b.step=1", "link.a.b.delay=1"):
        assert warnings(lab, "--set", remedy) == []


@needs(shutil.which("dot"), "Graphviz")
def test_graphviz_draws_the_graph_with_its_text_as_text(lab):
    topic = 'x" -> y \\N &lt;<b>'
    lab.federate("node", count=3, lookahead=0.5)
    lab.federate("b", inputs={"x": f"node.{topic}"})
    lab.federation(name='"}')
    (lab.folder / "graph.dot").write_text(lab.tactus("check", lab.file, "--dot").wait().stdout)
    drawn = json.loads(lab.spawn("dot", "-Tjson", "graph.dot").wait().stdout)

    def texts(each):
        return [step["text"] for step in each["_ldraw_"] if step["op"] == "T"]

    assert [texts(node) for node in drawn["objects"]] == [["b"], ["node \u00d7 3"]]
    assert [(e["tail"], e["head"], texts(e)) for e in drawn["edges"]] == [(1, 0, [topic, "0.5 s"])]

"""A circuit gives in a federation what its closed form says, and its mistakes are named."""

import math

import pytest
from harness import BUILD, PROTOCOLS, ROOT, blocks, bundled, peak_megabytes, unsanitized

pytestmark = pytest.mark.skipif(
    not (BUILD / "bin" / "tactus-spice").exists(), reason="libngspice is not installed"
)

RC = "RC\n.param r=1k\nV1 in 0 {source}\nR1 in out {{r}}\nC1 out 0 1u\n{rest}"
CHARGED = 1 - math.exp(-1)  # After one time constant.


def circuit(lab, netlist, measures=None, until="1 ms", **keys):
    data = netlist if isinstance(netlist, bytes) else netlist.encode()
    (lab.folder / "rc.cir").write_bytes(data)
    keys = {key: value for key, value in ({"step": "100 us"} | keys).items() if value}
    lab.federate("rc", kind="spice", file="rc.cir", **keys)
    lab.federation(measures=measures or {"out": "rc.out"}, **({"until": until} if until else {}))


def supply(lab, levels):
    """A federate that publishes each level for its time."""
    publish = [{"topic": "level", "value": level, "delay": time} for time, level in levels.items()]
    lab.stdio("supply", start={"publish": publish}, on_step={})


def close_to(value):
    return pytest.approx(value, rel=2e-5)


@pytest.mark.parametrize("source", ["external", "dc 0 external", "DC 0", "SIN(0 9 1k)", ""])
def test_an_input_drives_a_source_however_it_is_written(lab, source):
    measures = {"out": "rc.out", "v": "rc.`V(OUT)`", "i": "rc.`i(v1)`", "r": "rc.`i(R1)`"}
    circuit(lab, RC.format(source=source, rest=""), measures, inputs={"v1": "supply.level"})
    supply(lab, {0: 1})
    current = math.exp(-1) / 1000
    assert lab.run()["measures"] == close_to(
        {"out": CHARGED, "v": CHARGED, "i": -current, "r": current}
    )


def test_a_changing_input_acts_from_when_it_is_due_under_every_protocol(lab):
    levels = {0: 1, 0.00025: -2, 0.0007: 3.5, 0.00191: 0}
    circuit(lab, RC.format(source="0", rest=""), until="3 ms", inputs={"V1": "supply.level"})
    supply(lab, levels)
    lab.stdio("reader", start={}, on_step={}, inputs={"out": "rc.out"})
    first, *others = (lab.run(sync=sync).answer for sync in PROTOCOLS)
    assert all(other == first for other in others)

    calls = lab.calls("reader")
    assert len(calls) == 31
    for now, _, (value,) in calls:
        expected = before = 0
        for time, level in levels.items():
            expected += (level - before) * (1 - math.exp(-max(now - time, 0) / 0.001))
            before = level
        assert value == pytest.approx(expected, abs=1e-5)


def test_a_source_starts_at_its_initial_value_or_else_the_netlists(lab):
    netlist = "Two\n.param u=2\nV1 a 0 dc {u}\nR1 a 0 1k\nI1 0 7 1\nR2 7 0 1k\n"
    inputs = {"v1": "supply.level", "i1": {"from": "supply.current", "initial": 0.003}}
    circuit(lab, netlist, {"a": "rc.a", "7": "time_min(rc.`7`)"}, inputs=inputs)
    lab.stdio("supply", start={"declare": {"level": "mV", "current": "mA"}}, on_step={})
    assert lab.run()["measures"] == close_to({"a": 2, "7": 3})


def test_a_capacitor_may_lie_right_across_a_source_that_jumps(lab):
    circuit(lab, RC.format(source="0", rest="C2 in 0 1u\n"), inputs={"v1": "supply.level"})
    supply(lab, {0: 1, 0.0005: 2})
    assert lab.run()["measures"]["out"] == close_to(CHARGED + 1 - math.exp(-0.5))


@pytest.mark.parametrize("value", [500, 500.0, "0.5k", "2*250"])
def test_params_replace_those_of_the_netlist(lab, value):
    circuit(lab, RC.format(source="1", rest=".ic v(out)=0\n"), params={"R": value})
    assert lab.run()["measures"]["out"] == close_to(1 - math.exp(-2))


def test_tran_gives_the_step_and_the_end_where_the_federation_has_none(lab):
    rest = ".param stop=1m\n.tran 5u {stop} uic\n"
    measures = {"out": "rc.out", "first": "time_min(rc.out)"}
    circuit(lab, RC.format(source="1", rest=rest), measures, until=None, step=None)
    run = lab.run()
    assert run.ending == ("quiescent", 0.001)
    assert run["measures"] == pytest.approx({"out": CHARGED, "first": 0}, abs=1e-5)
    assert lab.run("--set", "federation.until=2ms")["measures"]["out"] == close_to(1 - math.e**-2)


STEP = RC.format(source="1", rest=".ic v(out)=0\n")
SAVED = {
    "blank title": "\nR1 in out 1k\nV1 in 0 1\nC1 out 0 1u\n.ic v(out)=0",
    "windows": "\ufeff" + (STEP + ".END\n").replace("\n", "\r\n"),
    "utf-16": STEP.replace("1u", "1\u03bc").encode("utf-16-le"),
    "latin-1": STEP.replace("1u", "1\u00b5").encode("latin-1"),
    "comments": STEP.replace("out 0 1u", "out ; one\n* two\n+\t0 1u $ three") + ".end\nnotes",
    "analyses": STEP + ".op\n.tran 1u 10u\n.save v(in)\n.print tran v(in)\n.options interp\n",
    "control": STEP + ".control\ntran 1u 5m\nshell touch touched\nplot out\nquit\n.endc\n.end",
    "include": "RC\n.include \"my parts/source.inc\"\n.lib 'my parts/corners.lib' typical\n",
}


@pytest.mark.parametrize("name", SAVED)
def test_a_netlist_is_read_as_people_save_it(lab, name):
    (parts := lab.folder / "my parts").mkdir()
    (parts / "source.inc").write_text("V1 in 0 1\r\n.inc rc.sub\r\nX1 in out rc\r\n.ic v(out)=0")
    (parts / "rc.sub").write_text(".subckt rc a b\nR1 a b {r}\nC1 b 0 1u\n.ends\n.end\n")
    (parts / "corners.lib").write_text(
        ".lib typical\n.param r=1k\n.endl\n.lib slow\n.param r=2k\n.endl\n"
    )
    circuit(lab, SAVED[name])
    assert lab.run()["measures"]["out"] == close_to(CHARGED)
    assert not (lab.folder / "touched").exists()


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_names_a_file_with_any_character(lab, encoding):
    name = "\U00020bb7.inc"
    (lab.folder / name).write_text(STEP.removeprefix("RC\n"))
    circuit(lab, f"\ufeffRC\n.include {name}\n".encode(encoding))
    assert lab.run()["measures"]["out"] == close_to(CHARGED)


@pytest.mark.parametrize(
    ("rest", "phrases"),
    [
        ("\n* A comment\nQ1 in out 0 missing\n", ["rc.cir:8:", "missing"]),
        ("R2 in out {nothing}\n", ["rc.cir:6:", "nothing"]),
        ("X1 in out absent\n", ["rc.cir:6:", "unknown subckt"]),
        (".include part.inc\n", ["part.inc:2:", "d9"]),
        (".include absent.inc\n", ['rc.cir:6: there is no file "absent.inc"']),
        (".include rc.cir\n", ["rc.cir:6:", "includes itself"]),
        (".control\nrun\n", ["rc.cir:6: .control has no .endc"]),
        (".subckt a b c\n", ["rc.cir:6: .subckt has no .ends"]),
        ("V2 in\n", ["rc.cir:6: V2 needs two nodes"]),
        ("R2 in out\n", ["rc.cir:6: R2 needs two nodes and a value"]),
        ("C2 in out 1,5u\n", ["rc.cir:6: C2 has the value 1,5u"]),
        (".model\n", ["rc.cir:6: .model needs a name"]),
        ("F1 out 0 vx 1\n", ["rc.cir:6:", "unknown controlling source"]),
        ("V2 in 0 2\n", ["rc.cir: ngspice finds no solution at the start", "singular"]),
    ],
)
def test_a_mistake_in_the_netlist_is_named(lab, rest, phrases):
    (lab.folder / "part.inc").write_text("* Parts\nD9 in out unknown\n")
    circuit(lab, RC.format(source="1", rest=rest))
    lab.run(status=2).says(*phrases)


@pytest.mark.parametrize(
    ("keys", "phrase"),
    [
        ({"measures": {"out": "rc.outt"}}, 'Did you mean "rc.out"?'),
        ({"inputs": {"v2": "rc.out"}}, 'Did you mean "V1"?'),
        ({"params": {"rr": 1}}, 'has no parameter "rr". Did you mean'),
        ({"params": {"r": "1}\n.control"}}, "must be a number"),
        ({"step": None}, "needs a `step`"),
    ],
)
def test_a_mistake_in_the_federation_file_is_named(lab, keys, phrase):
    circuit(lab, STEP, **keys)
    lab.run(status=2).says(phrase)


def test_noise_follows_the_seed(lab):
    circuit(lab, "Noise\nV1 out 0 dc 0 trnoise(1 10u 0 0)\nR1 out 0 1\n")
    first, again, other = (lab.run("--seed", seed)["measures"] for seed in (1, 1, 2))
    assert first == again != other


def test_a_circuit_that_does_not_converge_fails_the_run(lab):
    circuit(lab, "Paradox\nB1 out 0 V = time > 0.45m ? (v(out) > 0.5 ? 0 : 1) : 0\nR1 out 0 1\n")
    lab.run(status=1).says("rc.cir: ngspice cannot go on after 0.00045 s", "Timestep too small")


def test_an_input_that_is_no_number_fails_the_run(lab):
    circuit(lab, STEP, inputs={"v1": "supply.level"})
    supply(lab, {0.0005: "high"})
    lab.run(status=1).says('input "v1"')


@unsanitized
def test_memory_stays_flat_in_a_long_run(lab):
    netlist = RC.format(source="SIN(0 1 1k)", rest=".tran 1u 1\n")
    circuit(lab, netlist, until="300 ms", step="10 ms")
    lab.stdio(
        "reader",
        start={},
        on_step="""
            if time in (0.01, 0.3):
                hold(time)
        """,
        inputs={"out": "rc.out"},
    )
    run = lab.start("--sync", "sequential")
    peaks = []
    for point in ("0.01", "0.3"):
        lab.reached(point)
        peaks.append(peak_megabytes(lab.process_named("tactus-spice")))
        lab.release(point)
    run.wait()
    assert peaks[1] - peaks[0] < 1  # Keeping each point would take 9 MB.


def test_the_example_of_the_manual_stops_when_its_closed_form_does(lab):
    assert blocks("docs/spice.md", "spice")[0] == (ROOT / "federates/spice/rc.cir").read_text()
    assert blocks("docs/spice.md", "toml")[0] in bundled("spice").read_text()
    run = lab.run("--out", lab.folder / "out", file=bundled("spice"))
    # Each of the five turns comes up to a step late.
    assert run["time"] == pytest.approx(0.002 * (math.log(5) + 4 * math.log(4)), abs=1e-4)
    assert run["measures"]["peak_current"] == pytest.approx(5 / 2000, rel=0.01)

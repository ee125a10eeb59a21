"""The trace for Perfetto, and the logs in the order of simulated time."""

import collections
import json
import shutil

import python_federates
from chain import UNDONE, Chain
from harness import HERE
from observed import RELAY, json_lines


def trace_of(lab, *words):
    run = lab.run("--trace", "--out", "out", *words)
    events = json.loads((lab.folder / "out" / "trace.json").read_text())
    names = {e["tid"]: e["args"]["name"] for e in events if e["name"] == "thread_name"}
    tracks = {
        name: [e for e in events if e["tid"] == tid and e["ph"] != "M"]
        for tid, name in names.items()
    }
    return run, tracks


def slice_around(track, event):
    (found,) = (e for e in track if e["ph"] == "X" and e["ts"] <= event["ts"] < e["ts"] + e["dur"])
    return found


def test_each_federate_has_a_track_of_work_and_waits_with_flows_between(lab):
    lab.stdio("a", on_step=RELAY, step=1, lookahead=1, inputs={"x": "b.x"})
    lab.stdio("b", on_step=RELAY, step=1, lookahead=1, inputs={"x": "a.x"})
    lab.federation(until=20, name='"quoted" \\')
    run, tracks = trace_of(lab, "--sync", "stepped")
    assert run.answer == lab.run().answer
    flows = collections.defaultdict(dict)
    for name, track in tracks.items():
        slices = [e for e in track if e["ph"] == "X"]
        assert all(a["ts"] + a["dur"] == b["ts"] for a, b in zip(slices, slices[1:], strict=False))
        assert {e["name"] for e in slices} == {"starting", "computing", "waiting"}
        assert sum(e["args"].get("calls", 0) for e in slices) == 1 + 21
        assert [e["args"]["horizon"] for e in track if e["name"] == "grant"][:20] == [*range(1, 21)]
        for event in track:
            if event["ph"] in "sf":
                assert slice_around(track, event)["name"] == "computing"
                flows[event["id"]][event["ph"]] = name, event["ts"]
    whole = [flow for flow in flows.values() if "f" in flow]
    assert len(whole) >= 40
    assert all(flow["s"][0] != flow["f"][0] and flow["s"][1] < flow["f"][1] for flow in whole)


def test_rollbacks_are_marked(lab):
    Chain(lab, "program")
    _, tracks = trace_of(lab, "--sync", "timewarp")
    assert sum(e["args"]["calls"] for e in tracks["head"] if e["name"] == "rollback") == UNDONE


@python_federates.needs_package
def test_logs_of_any_language_merge_by_time_and_then_by_federate(lab):
    lab.native("cpp", "ticker", "tick", {"at": 3})
    talk = "print(f'{name} at {time}', file=sys.stderr); print('un\\x9basked \\x1b[2J\\x1b[1;31m!')"
    lab.stdio("lines", on_step=talk, step=2)
    source = """
        with tactus.Federate.join() as federate:
            print("starting")
            while federate.advance_by(1.5):
                print("python at", federate.now())
        """
    python_federates.federate(lab, "python", source)
    lab.federation(until=4)
    lab.run("--out", "out")
    lines = [
        tuple(line.values()) for line in json_lines(lab.tactus("logs", "out", "--json").wait())
    ]
    assert [line for line in lines if "asked" not in line[2]] == [
        (0, "lines", "lines at 0.0"),
        (0, "python", "starting"),
        (1.5, "python", "python at 1.5"),
        (2, "lines", "lines at 2.0"),
        (3, "cpp", "last words of cpp"),
        (3, "python", "python at 3.0"),
        (4, "cpp", "over at 4"),
        (4, "lines", "lines at 4.0"),
    ]
    text = lab.tactus("logs", "out", "--federate", "lines").wait().stdout
    assert text.splitlines()[2:4] == ["2 s  lines  lines at 2.0", "2 s  lines  unasked !"]
    for other in ("out/results.sqlite", "out/"):
        assert lab.tactus("logs", other, "--federate", "lines").wait().stdout == text
    assert 'Did you mean "lines"?' in lab.tactus("logs", "out", "--federate", "line").wait(2).stderr


def test_times_of_the_first_format_are_read(lab):
    shutil.copytree(HERE / "fixtures" / "logs-1", lab.folder / "old" / "logs")
    shutil.copy(HERE / "fixtures" / "results-1.sqlite", lab.folder / "old" / "results.sqlite")
    assert lab.tactus("logs", "old").wait().stdout.splitlines()[:3] == [
        "0 s  tank  starting",
        "0.25 s  tank  half a line, and its end",
        "0.25 s  tank  full",
    ]

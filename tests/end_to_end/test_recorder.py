"""The recorder writes committed events, in a form that the player plays back."""

import csv
import os
import resource
import shutil

import pytest
from harness import HERE, PROTOCOLS, blocks, bundled

PAGE = "docs/player.md"
EARLIER = "time,x\n0,1\n"

NUMBERS = "[3, 3.0, -0.0, 0.1 + 0.2, 1.234, 5e-324, 2**63 - 1, 1e999, -1e999, True]"
TEXTS = """["=1+1", "-x", "12", "1,234", "TRUE", "", " a ", "'", "'=", "'tis", "[1]", "#",
    'a,"b";\\r\\nc', "caf\\u00e9"]"""
SHAPES = '[[1.5, 2.0], {"re": 1.0, "im": 2.0}, {"a": [1, "b"]}, "word", 7]'


def recorder(lab, file="out.csv", **keys):
    lab.federate("log", kind="recorder", file=file, **({"inputs": {"x": "source.x"}} | keys))
    return lab.folder / file


def counter(lab, **keys):
    lab.stdio("source", on_step="return publish('x', round(time) + 10 * index)", step=1, **keys)


@pytest.mark.parametrize("extension", ["csv", "jsonl"])
def test_a_recording_plays_back_to_the_same_events(lab, extension):
    script = f"""
    columns = {{"number": {NUMBERS}, "=text": {TEXTS}, "shape, any": {SHAPES}}}
    return {{"publish": [{{"topic": topic, "value": value, "delay": n // 2 * 1000.000000001}}
                        for topic, values in columns.items() for n, value in enumerate(values)]}}
    """
    inputs = {name: f"source.{name}" for name in ["number", "=text", "shape, any"]}

    def events():
        lab.run()
        got = [event for step in lab.steps("reader") for event in step["events"]]
        got.sort(key=lambda event: event["input"])
        return [(event["input"], event["time"], repr(event["value"])) for event in got]

    lab.stdio("source", start=script)
    lab.stdio("reader", inputs=inputs)
    file = recorder(lab, f"out.{extension}", inputs=inputs)
    sent = events()
    assert len(sent) == 29
    assert file.read_bytes() == (HERE / "fixtures" / f"recording-1.{extension}").read_bytes()

    lab.federate("source", kind="player", file=file.name)
    recorder(lab, f"again.{extension}", inputs=inputs)
    assert events() == sent


def test_text_is_no_formula_in_a_spreadsheet(lab):
    texts = ["=1+1", "+1", "-1", "@A1", "\t=1", "plain"]
    lab.stdio("source", start={"publish": [{"topic": "x", "value": text} for text in texts]})
    file = recorder(lab)
    lab.run()
    with file.open(newline="") as rows:
        cells = [row["x"] for row in csv.DictReader(rows)]
    assert cells == [f"'{text}" for text in texts[:-1]] + ["plain"]


def test_text_that_is_not_ascii_brings_a_mark_however_late(lab):
    texts = ["a" * 70_000, "b", "c", "é"]
    lab.stdio("source", on_step=f"return publish('x', {texts!a}[round(time)])", step=1)
    lab.federation(until=3)
    file = recorder(lab)
    lab.run()
    rows = "".join(f'{time},"{text}"\n' for time, text in enumerate(texts))
    assert file.read_bytes() == f"time,x\n{rows}".encode("utf-8-sig")


def test_the_bundled_example_writes_the_same_bytes_under_every_protocol(lab):
    shutil.copy(bundled("recorder"), lab.file)
    recordings = set()
    for sync in PROTOCOLS:
        run = lab.run(sync=sync)
        recordings.add((lab.folder / "stays.csv").read_text())
    (recording,) = recordings
    rows = list(csv.DictReader(recording.splitlines()))
    assert len(rows) == 100
    assert float(rows[-1]["time"]) == run["time"]
    mean = sum(float(row["stay"]) for row in rows) / 100
    assert mean == pytest.approx(run["measures"]["mean_stay"])


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ({}, "time,x\n0,0\n0,10\n1,1\n1,11\n"),
        (
            {"options": {"senders": True}},
            'time,x,sender\n0,0,"source[0]"\n0,10,"source[1]"\n1,1,"source[0]"\n1,11,"source[1]"\n',
        ),
        ({"step": 0.5, "after": "source"}, "time,x\n0,10\n0.5,10\n1,11\n"),
    ],
)
def test_several_senders_up_to_the_stop(lab, keys, text):
    counter(lab, count=2)
    lab.federation("max(source.x) == 11")
    file = recorder(lab, **keys)
    lab.run()
    assert file.read_text() == text


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"file": "none/out.csv"}, "none/out.csv: the recording cannot be written: its folder"),
        ({"file": "pipe.csv"}, "pipe.csv: the recording cannot be written: nobody reads"),
        ({"file": "out.xlsx"}, "must end in .csv or .jsonl"),
        ({"inputs": {"Time": "source.x"}}, 'its input "Time" has the name of a column'),
    ],
)
def test_what_cannot_be_recorded_is_refused_at_the_start(lab, keys, cause):
    os.mkfifo(lab.folder / "pipe.csv")
    counter(lab)
    recorder(lab, **keys)
    assert cause in lab.run(status=2).stderr


def test_the_file_that_is_played_is_not_recorded_over(lab):
    lab.federate("source", kind="player", file="in.csv")
    file = recorder(lab)
    file.write_text(EARLIER)
    (lab.folder / "in.csv").hardlink_to(file)
    lab.run(status=2)
    assert file.read_text() == EARLIER


@pytest.mark.parametrize("until", [0, 3])
def test_a_full_disk_fails_the_run(lab, until):
    counter(lab)
    lab.federation(until=until)
    recorder(lab).symlink_to("/dev/full")
    assert "out.csv: the recording cannot be written: No space left" in lab.run(status=1).stderr


def test_a_write_that_fails_leaves_whole_rows(lab):
    lab.stdio("source", on_step="return publish('x', 'a' * 300_000)", step=1)
    lab.federation(until=9)
    file = recorder(lab)
    limit = (1_000_000, 1_000_000)
    run = lab.run(status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit))
    assert "File too large" in run.stderr
    assert file.read_text() == "time,x\n" + "".join(f'{n},"{"a" * 300_000}"\n' for n in range(2))


@pytest.mark.parametrize(
    ("script", "status"),
    [
        ({"start": {"declare": {"y": ""}}}, 2),
        ({"start": "return publish('x', 5)", "on_step": "os._exit(3)"}, 1),
    ],
)
def test_a_run_that_fails_at_the_start_keeps_the_earlier_recording(lab, script, status):
    lab.stdio("source", step=1, **script)
    file = recorder(lab)
    file.write_text(EARLIER)
    lab.run(status=status)
    assert file.read_text() == EARLIER


def test_events_of_one_instant_share_a_row_across_microsteps(lab):
    counter(lab)
    lab.stdio("echo", on_step="return publish('y', -values[0])", inputs={"x": "source.x"})
    lab.federation(until=2)
    file = recorder(lab, inputs={"x": "source.x", "y": "echo.y"})
    file.write_text(EARLIER * 100)
    lab.run()
    assert file.read_text() == "time,x,y\n0,0,0\n1,1,-1\n2,2,-2\n"


def test_the_example_of_the_manual(lab):
    (lab.folder / "load.csv").write_text(blocks(PAGE, "csv")[0])
    lab.file.write_text(blocks(PAGE, "toml")[0])
    lab.run()
    assert (lab.folder / "log.jsonl").read_text() == blocks(PAGE, "jsonl")[0]

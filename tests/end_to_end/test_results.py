"""The database of a run, and its export."""

import io
import json
import math
import resource
import shutil
import signal
import sqlite3
import subprocess
import xml.etree.ElementTree as xml

import pandas
import pytest
from harness import HERE, TACTUS, bundled, query, sets, wait_until

TEXTS = ["plain", 'a "b", c\nd', "é水🙂", "=1+1", "@SUM(A1)", "-2+3", "'); DROP TABLE run; --"]
VALUES = [0.1 + 0.2, -5, 2**62 + 1, True, None, math.nan, -math.inf, [1.5, 2], {"k": [1]}, *TEXTS]
ALL = "SELECT time, source, kind, instance, name, element, value, text FROM records"


def publisher(lab):
    """Publishes one of VALUES each second, and sets `t`."""
    step = f"""
        nan, inf = float("nan"), float("inf")
        value = {VALUES!r}[int(time)]
        return {{"publish": [{{"topic": "x", "value": value}}], "set": {{"t": time}}}}
    """
    lab.stdio("a", on_step=step, step=1)
    lab.federation(
        until=len(VALUES) - 1, seed=7, measures={"t": "a.t", '"=odd"': "a.t > 1", "none": "a.u"}
    )
    lab.run("--out", "out", "--set", "record.topics=a.x")
    return lab.folder / "out"


def endless(lab, **options):
    settings = {"stop.when": "", "record.attributes": "server.served", "torus.params.side": 4}
    return lab.start(*sets(settings), "--out", "out", file=bundled("torus"), **options)


def counts_whole(folder):
    """How many rows there are, after checking that no server's count has a gap."""
    sql = "SELECT count(*), count(*) - 1 = max(value) FROM records GROUP BY instance"
    servers = query(folder, sql)
    assert all(whole for _, whole in servers)
    assert query(folder, "PRAGMA integrity_check") == [("ok",)]
    return sum(rows for rows, _ in servers)


def test_every_run_stores_its_file_its_measures_and_its_statistics(lab):
    run = lab.run(
        "--seed", "9", "--set", "stop.when=sum(server.served) == 50", file=bundled("torus")
    )
    (folder,) = (lab.folder / "runs").iterdir()
    assert sorted(file.name for file in folder.iterdir()) == ["logs", "results.sqlite"]
    version = lab.tactus("--version").wait().stdout.split()[1]
    ((*facts, file, result),) = query(
        folder, "SELECT version, seed, status, time, digest, file, result FROM run"
    )
    assert facts == [version, 9, "stopped", run["time"], run["digest"]]
    assert json.loads(result) == run.json
    assert dict(query(folder, "SELECT name, value FROM measures")) == run["measures"]
    assert dict(query(folder, "SELECT * FROM stats")) == run["stats"]
    lab.file.write_text(file)
    assert lab.run().answer == run.answer


def test_the_rti_alone_and_a_failed_run_store_theirs(lab):
    lab.stdio("a", on_step='return {"set": {"t": time}} if time < 3 else {"error": "no"}', step=1)
    rti = lab.rti("--set", "record.attributes=a.t")
    lab.join("a", rti.address).wait(1)
    rti.wait(1)
    (folder,) = (lab.folder / "runs").iterdir()
    assert query(folder, "SELECT status, error FROM run") == [("failed", rti["error"])]
    assert query(folder, "SELECT value FROM records") == [(0,), (1,), (2,)]


def test_only_committed_values_up_to_the_stop_are_recorded(lab, sync):
    settings = {"stop.when": "sum(server.served) == 2000", "torus.params.side": 4}
    settings |= {"record.attributes": '["server.served", "server[3].jobs"]'}
    lab.run(*sets(settings | {"torus.count": 1}), "--out", "one", file=bundled("torus"))
    run = lab.run(*sets(settings), "--out", "four", file=bundled("torus"), sync=sync)
    rows = query(lab.folder / "four", ALL)
    assert rows == query(lab.folder / "one", ALL)
    assert sum(row[4] == "served" for row in rows) == 16 + 2000
    assert {row[3] for row in rows if row[4] == "jobs"} == {3}
    assert rows[-1][0] == run["time"]


def test_a_topic_of_any_type_is_stored_as_it_was(lab):
    rows = [row[5:] for row in query(publisher(lab), ALL)]
    numbers = [(None, value, None) for value in (0.1 + 0.2, -5, 2**62 + 1, 1, None)]
    odd = [(None, None, "NaN"), (None, -math.inf, "-Infinity"), (0, 1.5, None), (1, 2, None)]
    assert rows == numbers + odd + [(None, None, text) for text in ['{"k":[1]}', *TEXTS]]


def test_it_is_readable_during_a_run_and_after_a_kill(lab):
    run, folder = endless(lab), lab.folder / "out"

    def rows():
        try:
            return query(folder, "SELECT count(*) FROM samples")[0][0]
        except sqlite3.OperationalError:
            return 0

    seen = wait_until(rows, "the first rows")
    wait_until(lambda: rows() > seen, "more rows")
    assert "still going on" in lab.tactus("export", "out", "--table", "run").wait().stderr
    run.popen.send_signal(signal.SIGKILL)
    run.wait(-signal.SIGKILL)
    lab.await_no_process()
    assert counts_whole(folder) > seen
    assert query(folder, "SELECT status, time >= (SELECT max(time) FROM samples) FROM run") == [
        ("running", 1)
    ]
    assert lab.tactus("export", "out").wait().stdout.count("\n") == counts_whole(folder) + 1


def test_an_earlier_database_is_never_overwritten(lab):
    folder = publisher(lab)
    shutil.rmtree(folder / "logs")
    before = (folder / "results.sqlite").read_bytes()
    lab.run("--out", "out", status=2).says("holds an earlier run")
    assert (folder / "results.sqlite").read_bytes() == before


@pytest.mark.parametrize("room", [1000, 2_000_000])
def test_a_file_that_can_grow_no_more_is_a_clear_failure(lab, room):
    run = endless(lab, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    run.wait(1).says("cannot write", "results.sqlite")
    if room > 1000:
        counts_whole(lab.folder / "out")


@pytest.mark.parametrize("to_file", [False, True])
def test_pandas_reads_both_formats(lab, to_file):
    publisher(lab)

    def exported(ending, *words):
        words += ("--out", f"x.{ending}") if to_file else ("--format", ending)
        text = lab.tactus("export", "out", *words).wait().stdout
        return lab.folder / f"x.{ending}" if to_file else io.StringIO(text)

    csv = pandas.read_csv(exported("csv"), float_precision="round_trip")
    lines = pandas.read_json(exported("jsonl"), lines=True, precise_float=True)
    for table in (csv, lines):
        assert list(table.columns[:3]) == ["time", "ticks", "source"]
        assert list(table.value[:4]) == [0.1 + 0.2, -5, 2.0**62, 1]
        assert table.value[4:6].isna().all()
        assert list(table.element.dropna()) == [0, 1]
    assert csv.value[6] == -math.inf
    assert list(lines.text[-len(TEXTS) :]) == TEXTS
    assert list(csv.text[-len(TEXTS) :]) == [
        ("'" if text[0] in "=@-" else "") + text for text in TEXTS
    ]


def test_a_spreadsheet_takes_numbers_as_numbers_and_runs_no_text(lab):
    publisher(lab)
    lab.tactus("export", "out", "--out", "x.csv").wait()
    words = ["ssconvert", "-T", "Gnumeric_XmlIO:sax:0", "x.csv", "x.xml"]
    environment = {"HOME": str(lab.folder), "LC_ALL": "C.UTF-8", "PATH": "/usr/bin"}
    subprocess.run(words, cwd=lab.folder, env=environment, check=True, capture_output=True)
    cells = {
        (int(cell.get("Row")), int(cell.get("Col"))): (cell.get("ValueType"), cell.text)
        for cell in xml.parse(lab.folder / "x.xml").iterfind(".//{*}Cell")
    }
    number, text = "40", "60"
    assert (cells[0, 0], cells[2, 7]) == ((text, "time"), (number, "-5"))
    for row, expected in enumerate(TEXTS, max(cells)[0] - len(TEXTS) + 1):
        kind, found = cells[row, 8]
        assert (kind, found.removeprefix("'")) == (text, expected.removeprefix("'"))


def test_export_refuses_what_it_cannot_read_or_write(lab):
    folder = publisher(lab)
    (lab.folder / "taken.csv").write_text("mine")
    shutil.copy(folder / "results.sqlite", lab.folder / "later.sqlite")
    sqlite3.connect(lab.folder / "later.sqlite").execute(
        "PRAGMA user_version = 99"
    ).connection.close()
    sqlite3.connect(lab.folder / "other.sqlite").execute("CREATE TABLE t (x)").connection.close()
    for words, phrase in [
        (["out", "--out", "taken.csv"], "never overwritten"),
        (["out", "--out", "x.json"], "only CSV and JSON Lines"),
        (["nowhere"], "there is no nowhere"),
        ([lab.file], "not a database"),
        (["other.sqlite"], "does not hold the results"),
        (["later.sqlite"], "has format 99"),
        (["out", "--table", "samples; --"], "--table"),
    ]:
        assert phrase in lab.tactus("export", *words).wait(2).stderr
    assert (lab.folder / "taken.csv").read_text() == "mine"
    with open("/dev/full", "w") as full:
        done = subprocess.run([TACTUS, "export", folder], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, b"No space left" in done.stderr) == (1, True)


def test_a_database_of_format_1_opens_whole(lab):
    def table(run, name):
        lines = lab.tactus("export", run, "--table", name, "--format", "jsonl").wait().stdout
        return [json.loads(line) for line in lines.splitlines()]

    old, new = HERE / "fixtures" / "results-1.sqlite", publisher(lab)
    assert table(old, "records") == table(new, "records")
    assert [(row["name"], row["value"]) for row in table(old, "measures")] == [
        ("t", 15),
        ("=odd", 1),
        ("none", None),
    ]
    assert table(old, "stats")[0] == {"name": "events", "value": 0}
    assert [(row["seed"], row["status"]) for row in table(old, "run")] == [(7, "until")]

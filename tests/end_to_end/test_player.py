"""The player reads files as people save them, and refuses those that it could misread."""

import json

import pytest
from harness import bundled, peak_megabytes, unsanitized

PLAIN = "time,power,state\n0,1.5,café\n1.5,2000.25,\n3,-3,off\n"
PLAYED = [(0, "power", 1.5), (0, "state", "café"), (1.5, "power", 2000.25)]
PLAYED += [(3, "power", -3), (3, "state", "off")]
GERMAN = "time;power;state\n0;1,5;café\n1,5;2.000,25;\n3;-3;off\n"
LINES = (
    '{"time":0,"power":1.5,"state":"café"}\n{"time":1.5,"power":2000.25,"state":null}\n'
    '{"power":-3,"state":"off","time":"3 s"}\n'
)


def player(lab, content, file="data.csv", **keys):
    (lab.folder / file).write_bytes(content if isinstance(content, bytes) else content.encode())
    lab.federate("data", kind="player", file=file, **keys)


def play(lab, content, topics=("x",), **keys):
    """What a reader gets, as (time, topic, value)."""
    player(lab, content, **keys)
    inputs = {topic: f"data.{topic}" for topic in topics}
    lab.federate("log", kind="recorder", file="log.jsonl", inputs=inputs)
    lab.run()
    rows = map(json.loads, (lab.folder / "log.jsonl").read_text().splitlines())
    return [(row["time"], topic, row[topic]) for row in rows for topic in topics if topic in row]


SAVED = {
    "plain": PLAIN,
    "tabs and CR": PLAIN.replace(",", "\t").replace("\n", "\r"),
    "BOM and CRLF": "\ufeff" + PLAIN.replace("\n", "\r\n").rstrip(),
    "decimal commas": GERMAN,
    "commas in quotes": 'time,power,state\n0,"1,5",café\n"1,5","2\u00a0000,25",\n3,\u22123,off',
    "UTF-16": GERMAN.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16LE with no mark": PLAIN.encode("utf-16-le"),
    "UTF-16BE with no mark": PLAIN.encode("utf-16-be"),
    "Windows-1252": GERMAN.encode("cp1252"),
    "sep": "sep=:\n" + PLAIN.replace(",", ":"),
    "titles": '"Time, power and 5" pipes\nTime;12:00:03\nRate;1\n\n' + GERMAN,
    "comments": "# Time, as measured\n" + PLAIN.replace("\n", '\n# time, "again\n\n , ,\n'),
    "NumPy": "# " + PLAIN,
    "spaces": PLAIN.replace(",", " , ").replace("café", '"café"').replace("\n", " ,,\n"),
    "headings": PLAIN.replace("time,power,state", 'TIME (s),"Power\n[kW]",STATE'),
    "row of units": PLAIN.replace("state\n", "state\n[s],kW,\n"),
    "dashes for units": PLAIN.replace("state\n", "state\n-,kW,-\n"),
    "other columns": ",state,note,power,Time\n0,café,5,1.5,0\n1,,ok,2000.25,1.5\n#2,off,,-3,3\n",
    "JSON Lines": LINES,
    "JSON Lines from Windows": ("// Made today\n\n" + LINES).replace("\n", "\r\n").encode("utf-16"),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_table_reads_the_same_however_it_is_saved(lab, form):
    assert play(lab, SAVED[form], ["power", "state"]) == PLAYED


START = "2030-03-04T08:00:00+02:00"
TIMES = [
    ("time", ["100 ms", "0.2", "1min"], None, [0.1, 0.2, 60]),
    ("Time(ms)", ["100", "1e3"], None, [0.1, 1]),
    ("time", ["12:30 AM", "8:30", "08:30:15,5", "1:00 pm"], None, [1800, 30600, 30615.5, 46800]),
    ("time [mm:ss]", ["01:30", "01:30.5"], None, [90, 90.5]),
    ("time", ["8:30", "32:00:00"], START, [1800, 86400]),
    ("time", ["2028-02-28T23:00:00.25", "2028-03-01 00:00"], None, [0, 25 * 3600 - 0.25]),
    (
        "time",
        ["2030-03-04T06:01Z", "2030-03-04 08:02", "2030/3/4 1:03-0500"],
        START,
        [60, 120, 180],
    ),
    ("time (UTC)", ["2030-03-04 06:01"], START, [60]),
    ("time", ["04.03.2030 09:00", "5.3.30 8:00"], START, [3600, 86400]),
    ("time", ["04/03/2030 09:00", "14/03/2030 08:00"], START, [3600, 864000]),
    ("time", ["3/4/2030 9:00 AM", "3/14/2030 8:00:00 AM"], START, [3600, 864000]),
    ("time", ["4 Mar 2030 09:00", "March 5, 2030 8:00 AM"], START, [3600, 86400]),
    ("Date;Time", ["04.03.2030;23:00", "05.03.2030;01:00"], None, [0, 7200]),
]


@pytest.mark.parametrize(("heading", "times", "start", "seconds"), TIMES)
def test_times_in_every_form(lab, heading, times, start, seconds):
    lab.federation(**({"start": start} if start else {}))
    played = play(lab, f"{heading};x\n" + "".join(f"{time};1\n" for time in times))
    assert [time for time, _, _ in played] == seconds


def test_cells_have_types(lab):
    text = 'time,x,y\r\n0,TRUE,"a\r\n""b"", c"\r\n1,2,\'12\r\n2,2.0,\'tis\r\n3,"[1.5,2.5]",\r\n'
    values = [value for _, _, value in play(lab, text, ["x", "y"])]
    assert repr(values) == repr([True, 'a\n"b", c', 2, "12", 2.0, "'tis", [1.5, 2.5]])


def test_a_whole_number_keeps_all_its_digits(lab):
    numbers = [2**63 - 1, 2**64 - 1, -(2**63) - 1, 10**20 + 1]
    lab.federation(measures={"last": "data.x"})
    text = "time,x\n" + "".join(f"{n},{number:023}\n" for n, number in enumerate(numbers))
    assert [value for _, _, value in play(lab, text)] == numbers
    assert lab.run()["measures"] == {"last": 1e20}


# The file, its line and the cause; then an option that settles it, and the values with that.
AMBIGUOUS = [
    ("time;x\n0;5\n1;1,234\n", 3, "decimal mark", {"decimal": ","}, [5, 1.234]),
    ('time,x\n0,"1,234"\n', 2, "decimal mark", {"decimal": "."}, [1234]),
    ("time;x\n0;1.234\n", 2, "decimal mark", {"decimal": ","}, [1234]),
    ("time,x\n03/04/2030,1\n04/03/2030,2\n", 2, "more than one", {"dates": "month-first"}, [1, 2]),
    ("time,x\n21/06/30,1\n", 2, "more than one date", {"dates": "day-first"}, [1]),
    ("time,x\n0,1\n1,n/a\n", 3, 'the text "n/a"', {"missing": ["n/a"]}, [1]),
    ('time,x\n0,"ca. 1,5"\n1,007\n', 2, '"ca. 1,5"', {"text": "x"}, ["ca. 1,5", "007"]),
    ('{"time":0,"x":1}\n{"time":1,"x":"N/A"}', 2, '"N/A"', {"missing": "N/A"}, [1]),
    ("\nZeit,x\n0,1\n", 2, 'no header with a column "time"', {"time": "zeit"}, [1]),
]


def refusal(lab, content, line, **keys):
    player(lab, content, **keys)
    message = lab.run(status=2).stderr
    assert f'federate "data": data.csv{f":{line}" if line else ""}: ' in message
    return message


@pytest.mark.parametrize(("text", "line", "cause", "options", "values"), AMBIGUOUS)
def test_an_ambiguous_file_names_the_option_that_settles_it(
    lab, text, line, cause, options, values
):
    message = refusal(lab, text, line)
    assert cause in message
    assert f"{{ {next(iter(options))} = " in message
    assert [value for _, _, value in play(lab, text, options=options)] == values


def test_another_column_can_show_the_decimal_mark(lab):
    assert play(lab, "time;x\n0,5;1,234\n") == [(0.5, "x", 1.234)]


WRONG = [
    ("", None, "the file is empty"),
    (b"PK\3\4", None, "Save the table as CSV"),
    ("time,x,x\n0,1,2\n", 1, '"x" is there twice'),
    ("time,x,TIME\n0,1,2\n", 1, '"TIME" is there twice'),
    ("time [kg],x\n0,1\n", 1, '"kg" is not a unit of time'),
    ("time,x\n2,1\n\n1,1\n", 4, 'time goes backwards: "1" follows "2" on line 2'),
    ("time,x\n-1,1\n", 2, "negative"),
    ("time,x\n1e30,1\n", 2, "resolution"),
    ("time,x\n0,1\n8:00,1\n", 3, "not of the same form"),
    ("time,x\n2030-02-30,1\n", 2, "is not a time"),
    ("time,x\n13/01/2030,1\n01/14/2030,1\n", 3, "another order"),
    ("time,x\n0,1\nTotal,1\n", 3, '"Total" is not a time'),
    ("time,x\n0,1\n#REF!,1\n", 3, '"#REF!" is not a time'),
    ("time,x\n0,1\ntime,x\n1,2\n", 3, "the header of line 1 is here again"),
    ("time,x\n,1\n", 2, "no time"),
    ("time,x\n0,1,5\n", 2, "3 cells, but the header on line 1 has 2"),
    ("time,x,y\n0,1\n", 2, "2 cells, but the header on line 1 has 3"),
    ('time,x\n0,"a\n1,b\n', 2, "never closes"),
    ('time,x\n0,"a"b\n', 2, "after the closing quote"),
    ("time;x\n0;1.5\n1;1,5\n", 3, "either a decimal point or a decimal comma"),
    ("time,x\n0,Привет\n".encode("cp1251"), 2, "neither UTF-8 nor Windows-1252"),
    (b"time,x\n0,caf\xc3\xa9\n1,caf\xe9\n", 3, "not UTF-8, but line 2 is"),
    ('{"time":0}\n{"x":1}\n', 2, 'no key "time"'),
    ('{"time":0,"x":1,"x":2}\n', 1, '"x" is there twice'),
    ('{"time":0,"x":1,}\n', 1, "malformed JSON"),
    ('[{"time":0}]\n', 1, "no array around them"),
]


@pytest.mark.parametrize(("content", "line", "cause"), WRONG)
def test_a_wrong_file_is_refused_with_its_line_and_cause(lab, content, line, cause):
    assert cause in refusal(lab, content, line)


def test_the_number_of_a_date_does_not_pass_for_seconds(lab):
    lab.federation(start="2024-01-01")
    assert "a spreadsheet's number for a date" in refusal(lab, "time,x\n45292.5,1\n", 2)


@pytest.mark.parametrize("cell", ["12%", '"{""a"":2}"', '"[1,null]"', "[[1]]", '"[""a""]"'])
def test_an_expression_does_not_pass_over_what_is_no_number(lab, cell):
    player(lab, f"time,x\n0,{cell}\n")
    lab.federation(measures={"x": "data.x"})
    lab.run(status=1).says('"x"', "not a number")


def test_an_expression_reads_an_array_of_whole_numbers(lab):
    player(lab, 'time,x\n0,"[1,true,-3]"\n1,7\n')
    lab.federation(until=0, measures={"sum": "sum(data.x)"})
    assert lab.run()["measures"] == {"sum": -1}


def test_attributes_change_at_the_times_of_the_rows(lab, sync):
    player(lab, "time,x\n0,1\n2,3\n2,4\n5,10\n9,0\n")
    lab.federation("data.x >= 10", {"area": "integral(data.x)", "rows": "obs_count(data.x)"})
    run = lab.run(sync=sync)
    assert (run.ending, run["measures"]) == (("stopped", 5), {"area": 14, "rows": 4})


@pytest.mark.parametrize(
    ("keys", "seen"), [({}, [[10], [], [11]]), ({"after": "data"}, [[10], [11], []])]
)
def test_what_a_reader_with_a_step_sees(lab, keys, seen):
    player(lab, "time,x\n0,10\n1,11\n")
    lab.stdio("reader", step=1, inputs={"x": "data.x"}, **keys)
    lab.federation(until=2)
    lab.run()
    assert [values for _, _, values in lab.calls("reader")] == seen


def test_lookahead_delays_the_values(lab):
    assert play(lab, "time,x\n0,1\n1,2\n", lookahead=2) == [(2, "x", 1), (3, "x", 2)]


@pytest.mark.parametrize("late", ["start", "joins"])
def test_of_earlier_rows_the_last_value_holds(lab, late):
    lab.federation(**({"start": 5} if late == "start" else {}))
    keys = {"joins": 5} if late == "joins" else {}
    assert play(lab, "time,x\n1,1\n2,2\n7,3\n", **keys) == [(5, "x", 2), (7, "x", 3)]


def test_empty_rows_at_the_end_do_not_stretch_the_run(lab):
    player(lab, "time,x\n0,1\n2,1\n100,\n")
    assert lab.run().ending == ("quiescent", 2)


@unsanitized
def test_a_big_file_is_streamed(lab):
    player(lab, "time,x,note\n" + "".join(f"{n},1,{'a' * 1000}\n" for n in range(40_000)))
    lab.stdio("reader", on_step="hold('first')", inputs={"x": "data.x"})
    lab.federation(until=20_000, stop="data.x == 1")
    lab.federate("data", kind="player", file="data.csv", overrun=False)
    run = lab.start()
    lab.reached("first")
    assert peak_megabytes(lab.process_named("tactus-player")) < 30
    lab.release("first")
    run.wait()


def test_the_bundled_example_gives_its_energy(lab):
    expected = {"energy": 2.975, "peak": 2.5, "heating_hours": 1.5}
    assert lab.run(file=bundled("player"))["measures"] == pytest.approx(expected)


def test_a_federation_file_from_windows_reads_the_same(lab):
    player(lab, "time,x\n0,1\n2,3\n4,5\n")
    text = lab.file.read_text() + '[stop]\nwhen = """\ndata.x > 1 \\\n  and\nnow > 0"""\n'
    lab.file.write_bytes(text.replace("\n", "\r\n").encode("utf-8-sig"))
    assert lab.run().ending == ("stopped", 2)

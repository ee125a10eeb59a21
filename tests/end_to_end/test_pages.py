"""The report and the live page, in a real browser."""

import contextlib
import http.client
import json
import math
import shutil
import socket
import sqlite3
import statistics
import urllib.parse

from browser import needs_browser
from harness import HERE, ROOT, bundled, query, sets, wait_until
from observed import RELAY, ask, stuck_chain
from prometheus_client.parser import text_string_to_metric_families
from python_federates import ENVIRONMENT

pytestmark = needs_browser

MARKUP = "</script><img src=x onerror=alert(1)><!-- {0} ${x}"
FORMULA = '=HYPERLINK("x")+1'


def report(lab, browser, *folders):
    file = lab.tactus("report", *folders).wait().stdout.strip()
    browser.open(lab.folder / file)
    assert browser.errors() == []
    assert browser.run("return performance.getEntriesByType('resource').length") == 0


def test_a_report_on_three_federates(lab, browser):
    words = sets({"record.attributes": '["transducers.level", "pump.flow"]'})
    file = ROOT / "docker" / "federation" / "federation.toml"
    run = lab.run(*words, "--out", "out", file=file, env=ENVIRONMENT)
    report(lab, browser, "out")
    assert browser.texts("h1") == ["example"]
    assert browser.texts(".measure b") == [f"{value:.6g}" for value in run["measures"].values()]
    assert browser.texts("#plots h3") == ["transducers.level", "pump.flow"]
    assert browser.plot(0, "xAxisExtremes()") == [0, run["time"]]
    assert sorted(browser.texts("#graph text:not(.note)")) == ["circuit", "pump", "transducers"]
    assert len(browser.texts("#graph .edge")) == 4
    assert browser.texts("#profile li") == run["profile"]["advice"]
    browser.photograph("three")


def test_a_report_on_a_hundred(lab, browser):
    for number in range(100):
        row, column = divmod(number, 10)
        sources = [f"n{row}{(column + 1) % 10}.x"] + [f"n{row - 1}{column}.x"] * (row > 0)
        lab.native(f"n{row}{column}", "ticker", "tick", inputs={"x": sources}, lookahead=1)
    lab.stdio("n44", on_step=f"sleep(0.03); {RELAY}", step=1, lookahead=1, inputs={"x": "n45.x"})
    lab.federation(until=30, measures={"last": "n99.x"})
    lab.run("--out", "out", "--sync", "lookahead", "--set", 'record.attributes=["n00.x"]')
    report(lab, browser, "out")
    assert browser.texts("#profile td")[0] == "n44"
    script = """return [...document.querySelectorAll('.node')].map(
        node => [node.cx, node.cy, node.r].map(each => each.baseVal.value))"""
    circles = browser.run(script)
    assert len(circles) == 100
    hidden = [
        a
        for a in circles
        if any(a is not b and math.dist(a[:2], b[:2]) < a[2] / 2 for b in circles)
    ]
    assert len(hidden) <= 4
    assert browser.run("return document.body.scrollWidth <= innerWidth")
    browser.photograph("hundred")


def test_markup_and_formulas_stay_text(lab, browser):
    lab.stdio("a", on_step=f"return publish({MARKUP!r}, time)", step=1, count=2)
    lab.stdio("b", on_step="return {'set': {'y': time}}", inputs={FORMULA: f"a.{MARKUP}"})
    lab.federation(name=MARKUP, until=3)
    words = ("--set", f"record.topics={json.dumps([f'a.{MARKUP}'])}")
    lab.file.write_text(
        f"{lab.file.read_text()}[measures]\n{json.dumps(FORMULA)} = 'b.y'\n__proto__ = '7'\n"
    )
    lab.run(*words, "--out", "<i>")
    report(lab, browser, "<i>")
    assert browser.texts("h1") == [MARKUP]
    assert browser.texts(".measure") == [f"{FORMULA}3", "__proto__7"]
    assert browser.texts("#plots h3") == [f"a.{MARKUP}"]
    assert browser.plot(0, "numRows()") == 8
    lab.stdio("b", on_step={"error": MARKUP}, step=1)
    lab.run("--out", "<u>", "--set", f"b.params.p={MARKUP}", status=1)
    report(lab, browser, "<u>")
    assert MARKUP in browser.texts(".error")[0]
    report(lab, browser, "<i>", "<u>")
    assert {"<i>", "<u>", MARKUP} <= set(browser.texts("#runs td"))
    assert browser.texts("img, i, u") == browser.errors() == []


def test_a_million_points_keep_their_peaks_in_a_small_page(lab, browser):
    lab.stdio("a", on_step=RELAY, step=1)
    lab.federation(until=0)
    lab.run("--out", "out", "--set", 'record.attributes=["a.x"]')
    peaks = {123_457: 50.0, 700_001: -70.0, 700_300: 60.0}
    rows = ((t, t, peaks.get(t, math.sin(t / 3e4) + math.sin(t) / 5)) for t in range(1, 10**6))
    with contextlib.closing(sqlite3.connect(lab.folder / "out" / "results.sqlite")) as results:
        results.executemany("INSERT INTO samples VALUES (?, ?, 1, 0, NULL, ?, NULL)", rows)
        results.commit()
    report(lab, browser, "out")
    assert (lab.folder / "out" / "report.html").stat().st_size < 600_000
    points = dict(map(tuple, browser.plot(0, "rawData_")))
    assert peaks.items() <= points.items() and len(points) > 3000
    assert (min(points), max(points)) == (0, 10**6 - 1)
    browser.photograph("million")


def test_a_measure_has_its_interval(lab, browser):
    run = lab.run("--set", "stop.when=now >= 20000", "--out", "out", file=bundled("queues"))
    report(lab, browser, "out")
    stay, width = run["measures"]["stay"], run["measures"]["stay_half_width"]
    assert browser.texts(".measure")[0] == f"stay{stay:.6g} \u00b1 {width:.3g}"


def test_a_sweep_has_means_with_intervals_and_its_runs_side_by_side(lab, browser):
    words = sets({"stop.when": "now >= 600", "record.attributes": '["sink.departed"]'})
    sweep = ("--replications", 3, "--sweep", "queues.params.arrival_rate=0.3,0.5,0.7")
    runs = lab.run(*words, *sweep, "--out", "out", file=bundled("queues"))["runs"]
    report(lab, browser, "out")
    assert browser.texts("#sweep h2") == ["Measures by queues.params.arrival_rate"]
    stays = [run["measures"]["stay"] for run in runs[3:6]]
    rate, _, mean, width, count = browser.texts("#sweep .grid > :nth-child(1) tr:nth-child(3) td")
    assert (rate, count, mean) == ("0.5", "3", f"{statistics.mean(stays):.5g}")
    assert width == f"\u00b1 {4.3027 * statistics.stdev(stays) / 3**0.5:.2g}"
    assert len(browser.texts("#runs tr")) == 1 + 9
    assert browser.plot(0, "numColumns()") == 1 + 8
    browser.photograph("sweep")


def test_results_of_the_first_format_make_a_report_which_replaces_only_a_report(lab, browser):
    (lab.folder / "old").mkdir()
    shutil.copy(HERE / "fixtures" / "results-1.sqlite", lab.folder / "old" / "results.sqlite")
    for _ in range(2):
        report(lab, browser, "old")
    assert browser.texts("h1") == [query(lab.folder / "old", "SELECT name FROM run")[0][0]]
    (lab.folder / "mine.html").write_text("mine")
    assert "not a report" in lab.tactus("report", "old", "--out", "mine.html").wait(2).stderr
    assert "there is no run" in lab.tactus("report", "none").wait(2).stderr


def test_the_live_page_shows_the_holder_and_pauses_and_steps(lab, browser):
    stuck_chain(lab, name=MARKUP, measures={"x": "last.x"})
    run = lab.start("--ui", "--set", 'record.attributes=["last.x"]')
    browser.open(run.await_line("The page is at "))
    lab.reached("source")
    browser.await_text("#status li", '"source" holds the run')
    assert (browser.texts("h1"), browser.texts(".holder td")[0]) == ([MARKUP], "source")
    browser.photograph("live")
    browser.click("pause")
    browser.await_text(".pill", "pausing")
    lab.release("source")
    browser.await_text(".pill", "paused")
    paused_at = ask(lab, "status")["time"]
    browser.driver.find_element("id", "by").send_keys("10 s")
    browser.click("step")
    browser.await_text("#heading", f"At {paused_at + 10:g} s")
    wait_until(lambda: browser.plot(0, "xAxisExtremes()")[1] == paused_at + 10, "the plot to grow")
    browser.click("continue")
    browser.await_text(".measure", "x50")
    assert browser.texts(".pill") == ["until"]
    assert run.wait().answer == lab.run().answer


def request(address, method, path, **headers):
    with contextlib.closing(http.client.HTTPConnection(address.netloc, timeout=60)) as server:
        server.request(
            method, path, headers={key.replace("_", "-"): each for key, each in headers.items()}
        )
        response = server.getresponse()
        return response.status, response.read().decode()


def test_another_site_can_neither_steer_nor_read(lab, browser, tmp_path):
    lab.stdio("a", on_step=RELAY, step=1)
    lab.federation(until=3)
    run = lab.start("--break", "true")
    run.await_line("Paused at 0 s")
    server = lab.tactus("ui")
    address = urllib.parse.urlsplit(server.await_line("The page is at "))
    token = address.fragment
    assert address.hostname == "127.0.0.1" and token not in request(address, "GET", "/")[1]
    for method, path in (
        ("POST", "/continue"),
        ("POST", "/stop"),
        ("GET", "/status"),
        ("GET", "/findings"),
    ):
        assert request(address, method, path)[0] == 403
        assert request(address, method, path, X_Tactus_Token=token[:-1])[0] == 403
    assert request(address, "GET", "/metrics", Host=f"other.test:{address.port}")[0] == 403

    # Even one that had the token.
    (tmp_path / "other.html").write_text("<p>Another site")
    browser.open(tmp_path / "other.html")
    script = """const [url, headers] = arguments;
        return Promise.allSettled(["cors", "no-cors"].map(
            mode => fetch(url, {method: "POST", mode, headers})))"""
    browser.run(script, f"http://{address.netloc}/continue", {"X-Tactus-Token": token})
    browser.open(f"http://other.test:{address.port}/#{token}")
    assert "answers only to" in browser.texts("body")[0]
    browser.open(f"http://{address.netloc}/")
    browser.await_text("#notice", "The token is missing")
    assert ask(lab, "status")["state"] == "paused"
    assert request(address, "POST", "/continue", X_Tactus_Token=token)[0] == 200
    run.wait(), server.wait()


def test_prometheus_reads_the_metrics(lab):
    lab.stdio("a", on_step=RELAY, step=1, count=2)
    name = 'a "b" \\ c\nd'
    lab.federation(until=9, name=name)
    run = lab.start("--ui", "--break", "now >= 4")
    address = urllib.parse.urlsplit(run.await_line("The page is at "))
    run.await_line("Paused at 4 s")
    families = text_string_to_metric_families(request(address, "GET", "/metrics")[1])
    samples = [sample for family in families for sample in family.samples]
    assert {sample.labels["federation"] for sample in samples} == {name}
    values = {(each.name, *list(each.labels.values())[1:]): each.value for each in samples}
    assert (values["tactus_time_seconds",], values["tactus_state", "paused"]) == (4, 1)
    assert values["tactus_federate_calls_total", "a[1]"] == 1 + 5
    ask(lab, "continue")
    run.wait()


def test_a_port_that_is_taken_is_a_mistake(lab):
    lab.stdio("a")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        lab.run("--ui", "--port", taken.getsockname()[1], status=2).says("--port", "in use")
    assert not (lab.folder / "runs").exists()


def test_a_killed_run_says_so_and_a_folder_of_several_federations_is_refused(lab, browser):
    stuck_chain(lab)
    run = lab.start("--out", "runs/one")
    lab.reached("source")
    run.popen.kill()
    run.popen.wait()
    lab.await_no_process()
    report(lab, browser, "runs")
    assert browser.texts(".pill") == ["killed"]
    lab.run("--out", "runs/two", file=bundled("tank"))
    assert "runs of 2 federations" in lab.tactus("report", "runs").wait(2).stderr

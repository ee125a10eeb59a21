"""The manual's examples do what it says, and its links lead somewhere."""

import json
import math
import os
import re
import shlex
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from harness import BUILD, ROOT, TIME_LIMIT, blocks, bundled, query

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_readme_shows_what_its_first_command_prints(lab):
    assert "./dev run federates/torus/federation.toml\n" in blocks("README.md", "sh")[0]
    run = lab.tactus("run", bundled("torus")).wait()
    assert run.stdout.startswith(blocks("README.md", "text")[0])


@pytest.mark.parametrize("file_from", ["docs/writing-a-federate.md", "docs/optimism.md"])
def test_the_program_and_the_model_of_the_manual_run_together(lab, sync, file_from):
    page = "docs/writing-a-federate.md"
    programs = re.findall(r"^// (\w+)\.cpp", "".join(blocks(page, "cpp")), re.MULTILINE)
    assert len(programs) == len(blocks(page, "cpp"))
    for program in programs:
        (lab.folder / program).symlink_to(BUILD / "tests" / "docs" / program)
    lab.file.write_text(blocks(file_from, "toml")[0])
    run = lab.tactus("run", lab.file, "--sync", sync).wait()
    assert run.stdout.startswith(blocks(page, "text")[0])


@pytest.mark.parametrize("page", ["docs/termination.md", "docs/results.md"])
def test_the_files_of_the_manual_run_to_their_stop(lab, page):
    for text in blocks(page, "toml"):
        lab.file.write_text(text)
        assert lab.run()["status"] == "stopped"


def test_the_sweep_of_the_manual_prints_its_table(lab):
    _, verb, file, *words = shlex.split(blocks("docs/results.md", "sh")[0])
    lines = lab.tactus(verb, ROOT / file, *words).wait().stdout.splitlines()
    assert lines[0].split()[:4] == ["queues.params.arrival_rate", "measure", "runs", "mean"]
    assert lines[1].split() == ["0.3", "(time)", "10", "1000", "0"]


def test_the_tutorial_from_its_first_file_to_the_report(lab):
    page = (ROOT / "docs" / "tutorial.md").read_text()
    path = {"PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"}
    install, *steps = re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL)
    assert install[1].startswith("./dev build\n")
    for language, text in steps:
        if language == "sh":
            printed = lab.spawn("sh", "-ec", text, env=path).wait().stdout
        elif language == "text":
            assert printed.startswith(text)
        else:
            with open(lab.folder / re.match(r"# (?:Add to )?([\w.]*\w)", text)[1], "a") as file:
                file.write(text)
    # The level follows h' = 0.02 (3 - h) - 0.005 h, and so tends to 2.4 m.
    ((time,),) = query(lab.folder / "first", "SELECT time FROM run")
    assert time == pytest.approx(-math.log(1 - 2 / 2.4) / 0.025, rel=0.05)
    assert "tank.level" in (lab.folder / "first" / "report.html").read_text()

    verify, watch = map(shlex.split, re.findall(r"`tactus (\w+ plant\.toml.*?)`", page))
    assert lab.tactus(*verify).wait().stdout.endswith("All protocols agree.\n")
    live = lab.tactus(*watch)
    live.await_line("Paused")
    assert "http://127.0.0.1:" in live.stderr
    lab.tactus("continue").wait()
    assert live.wait().stdout.startswith(blocks("docs/tutorial.md", "text")[-1])

    file = lab.folder / "plant.toml"
    file.write_text(file.read_text().replace("tank.level", "tank.levle", 1))
    assert "tank.level" in lab.tactus("check", file, "--start").wait(2).stderr


def test_the_bundled_tank_answers_as_the_line_protocol_shows():
    page = "docs/line-protocol.md"
    assert blocks(page, "toml")[0] in bundled("tank").read_text()
    dialogue = re.search(r"```\n(→.*?)```", (ROOT / page).read_text(), re.DOTALL)[1]
    requests, answers = (re.findall(rf"{arrow} (.*\n)", dialogue) for arrow in "→←")
    words = [sys.executable, bundled("tank").with_name("tank.py")]
    output = subprocess.check_output(words, input="".join(requests), text=True, timeout=TIME_LIMIT)
    assert list(map(json.loads, output.splitlines())) == list(map(json.loads, answers))


def test_a_stalled_run_ends_with_the_message_that_the_manual_shows(lab):
    page = "docs/troubleshooting.md"
    lab.stdio("worker", on_step='if time == 3: hold("never")', step=1)
    _, _, federates = lab.file.read_text().partition("[[federate]]")
    lab.file.write_text(blocks(page, "toml")[0] + "[[federate]]" + federates)
    lab.tactus("check", lab.file).wait()
    run = lab.run("--set", "federation.stall_timeout=2", status=1)
    # The RTI may not have heard of the worker's last steps.
    before, after = blocks(page, "text")[0].split("600 s at 3 s")
    assert re.search(rf"{re.escape(before)}2 s at [0-3] s{re.escape(after)}", run.stderr)


def test_the_readme_names_every_bundled_model():
    rows = re.findall(r"(?m)^\| (`.*?`) \|", (ROOT / "README.md").read_text())
    named = set(re.findall(r"\w+", " ".join(rows)))
    assert named == {file.parent.name for file in ROOT.glob("federates/*/federation.toml")}


def test_the_bundled_queue_has_the_condition_that_the_manual_shows():
    assert blocks("docs/expressions.md", "toml")[1] in bundled("queues").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
    for link in re.findall(r"\]\((?!https:)([^)]+)\)", prose):
        file, _, anchor = link.partition("#")
        text = (page.parent / file if file else page).read_text(errors="replace")
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        anchors = [
            re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
        ]
        assert not anchor or anchor in anchors, link


def test_the_benchmarks_run_and_check_what_is_delivered(tmp_path):
    words = [sys.executable, "-B", ROOT / "tests" / "bench" / "bench.py", "--no-peers"]
    words += ["--repeats=1", "--seconds=0.02", "--out", tmp_path]
    workloads = ["lockstep", "ring", "stream", "phold", "sparse"]
    output = subprocess.run(
        [*words, *workloads, "entity-phold", "start"], capture_output=True, text=True, timeout=300
    )
    assert output.returncode == 0, output.stderr
    lines = [
        f"tactus-{way} {each}" for way in ("tcp", "shm", "tcp-hla", "shm-hla") for each in workloads
    ]
    for line in (*lines, "tactus-tcp entity-phold", "floor-shm ring", "floor-tcp lockstep"):
        assert re.search(rf"^RESULT {line} N=\d+ [\d.]+ \w+/s$", output.stdout, re.M), line
    assert "| lockstep 8 | steps/s |" in (tmp_path / "peers.md").read_text()
    assert "lockstep 8" in ElementTree.parse(tmp_path / "peers.svg").getroot().itertext()


def test_the_benchmark_of_hla_objects_checks_what_is_delivered():
    source = "import hla; print(hla.ours('shm').rate('objects', 2, 0.02, objects=2000))"
    words = [sys.executable, "-B", "-c", source]
    assert float(subprocess.check_output(words, cwd=ROOT / "tests" / "bench", timeout=300)) > 0

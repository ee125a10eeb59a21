"""The manual's examples do what it says, and its links lead somewhere."""

import math
import os
import re
import shlex
import subprocess
import sys

import pytest
from harness import BUILD, ROOT, blocks, bundled, query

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


def test_the_benchmarks_run_and_check_what_is_delivered():
    words = [sys.executable, ROOT / "tests" / "bench" / "bench.py", "--repeats=1", "--seconds=0.02"]
    workloads = ["lockstep", "ring", "stream", "phold", "sparse", "entity-phold"]
    output = subprocess.run([*words, *workloads], capture_output=True, text=True, timeout=300)
    assert output.returncode == 0, output.stderr
    for workload in workloads:
        assert re.search(rf"^RESULT tactus-tcp {workload} N=\d+ \d+ \w+/s$", output.stdout, re.M)


def test_the_hla_workloads_run_and_check_what_is_delivered():
    source = """if True:
        import hla
        for workload in ("lockstep", "ring", "stream", "phold", "sparse"):
            print(hla.standard_api(workload, 2 if workload == "stream" else 3, "tcp", 0.02))
        print(hla.standard_api("objects", 2, "ipc", 0.02, objects=2000))
        """
    words = [sys.executable, "-B", "-c", source]
    output = subprocess.check_output(words, cwd=ROOT / "tests" / "bench", text=True, timeout=300)
    assert [float(rate) > 0 for rate in output.split()] == [True] * 6

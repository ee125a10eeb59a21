"""What `tactus deploy` writes and refuses, and the options by which schedulers run Tactus."""

import os
import signal

import pytest
import yaml
from containers import answer_in
from harness import sets
from pair import Pair


def compose(lab, *words):
    lab.tactus("deploy", "compose", lab.file, "--out", "project", *words).wait()
    return yaml.safe_load((lab.folder / "project" / "compose.yaml").read_text())


def test_every_federate_gets_a_name_that_a_host_may_have(lab):
    names = ["rti", "Tank_1", "tank-1", "7", "no", "\u00fcber", "x" * 100]
    for name in names:
        lab.federate(name, command="true")
    services = compose(lab)["services"]
    assert {label: each["command"][2] for label, each in services.items() if label != "rti"} == {
        "rti-2": "rti",
        "tank-1": "Tank_1",
        "tank-1-2": "tank-1",
        "f7": "7",
        "no": "no",
        "ber": "\u00fcber",
        "x" * 28: "x" * 100,
    }


@pytest.mark.parametrize("text", ["a: b # c", "$X ${Y}", "\u2028\x85\x7f\U0001f600", "\"\\\n\t'"])
def test_text_stays_text(lab, text):
    lab.federate("a", command="true")
    command = compose(lab, "--set", f"a.params.x={text}")["services"]["a"]["command"]
    assert command[-1] == "--set=a.params.x=" + text.replace("$", "$$")


def test_restart_policies_follow_the_file(lab):
    def policies(*words):
        return [each["restart"] for each in compose(lab, "--force", *words)["services"].values()]

    lab.federate("a", command="true")
    lab.federate("b", command="true")
    assert policies() == ["no"] * 3
    assert policies("--set", "b.restart=2") == ["on-failure:3", "on-failure:3", "on-failure:5"]


def test_edits_and_keys_are_kept_unless_it_is_forced(lab):
    lab.federate("a", command="true")
    compose(lab)
    file, key = lab.folder / "project" / "compose.yaml", lab.folder / "project" / "keys" / "rti.key"
    first = key.read_text()
    compose(lab)
    file.write_text("edited")
    assert "--force" in lab.tactus("deploy", "compose", lab.file, "--out", "project").wait(2).stderr
    assert file.read_text() == "edited"
    compose(lab, "--force")
    assert (key.read_text(), key.stat().st_mode & 0o77) == (first, 0)
    lab.federate("b", command="true")
    compose(lab, "--force")
    assert key.read_text() != first


def test_a_file_that_containers_would_not_see_is_pointed_out(lab):
    (lab.folder.parent / "load.csv").write_text("time,x\n0,1\n")
    lab.federate("a", kind="player", file="../load.csv")
    warning = lab.tactus("deploy", "compose", lab.file).wait().stderr
    assert lab.place_of("load.csv") in warning and "--share" in warning
    wider = lab.tactus("deploy", "compose", lab.file, "--share", "..", "--force").wait()
    assert "warning" not in wider.stderr
    assert (
        "does not hold" in lab.tactus("deploy", "compose", lab.file, "--share", "x").wait(2).stderr
    )


@pytest.mark.parametrize("scheduler", ["compose", "slurm", "kubernetes"])
def test_a_mistake_is_found_before_anything_is_written(lab, scheduler):
    lab.federate("a")
    assert "has no command" in lab.tactus("deploy", scheduler, lab.file).wait(2).stderr
    lab.federate("a", command="true", image="my image")
    assert lab.place_of("image") in lab.tactus("deploy", scheduler, lab.file).wait(2).stderr
    assert not (lab.folder / "deploy").exists()


def test_a_misspelt_scheduler_gets_a_suggestion(lab):
    assert 'Did you mean "compose"' in lab.tactus("deploy", "compse", "x.toml").wait(2).stderr
    assert "kubernetes" in lab.tactus("deploy").wait(2).stderr


def test_runs_resumes_only_the_same_federation_that_was_cut_short(lab):
    pair = Pair(lab)
    latest = lab.folder / "all" / "latest"
    expected = lab.run("--runs", "all").answer

    def cut_short(*words):
        pair.plan(b=[{"holds": 10}])
        run = lab.start("--runs", "all", *words)
        lab.reached("b")
        os.kill(run.pid, signal.SIGKILL)
        run.wait(-signal.SIGKILL)
        lab.await_no_process()
        return latest.resolve()

    finished, killed = latest.resolve(), cut_short()
    assert "Resuming" in lab.run("--runs", "all").stderr
    assert (latest.resolve(), answer_in(latest)) == (killed, expected) and killed != finished
    never = ("--break", "now >= 1000")
    for before, after in [(never, ()), ((), never)]:
        killed = cut_short(*before)
        stderr = lab.run("--runs", "all", *after).stderr
        assert "Resuming" in stderr and ("does not break" in stderr) == bool(after)
        assert (latest.resolve(), answer_in(latest)) == (killed, expected)
    killed = cut_short()
    assert "Resuming" not in lab.run("--runs", "all", *sets({"federation.seed": 2})).stderr
    assert latest.resolve() != killed


def test_one_that_stays_outlasts_its_federate_and_leaves_the_status_to_the_rti(lab):
    lab.stdio("early", on_step={"done": True}, step=1)
    lab.stdio(
        "late", on_step="hold(name); return {'error': 'burst'}", step=1, inputs={"x": "early.x"}
    )
    rti = lab.rti()
    joins = [lab.join(name, rti.address, "--stay") for name in ("early", "late")]
    lab.reached("late")
    lab.release("late")
    rti.wait(1)
    for join in joins:
        assert "the run has failed" in join.wait(0).stderr


def test_a_users_gitignore_is_added_to_and_other_keys_are_pointed_out(lab):
    lab.federate("a", command="true")
    (lab.folder / ".gitignore").write_text("mine")
    for _ in range(2):
        assert (
            "warning" not in lab.tactus("deploy", "compose", lab.file, "--out", ".").wait().stderr
        )
    assert (lab.folder / ".gitignore").read_text() == "mine\nkeys/\nresults/\n"
    assert "every container can read" in lab.tactus("deploy", "compose", lab.file).wait().stderr


def test_an_array_never_pauses_and_a_single_job_is_warned(lab):
    lab.federate("a", command="true")
    words = ("deploy", "slurm", lab.file, "--set", "stop.pause=now >= 5", "--force")
    assert "`tactus continue`" in lab.tactus(*words).wait().stderr
    assert "warning" not in lab.tactus(*words, "--replications", 2).wait().stderr
    script = (lab.folder / "deploy" / "slurm" / "run.sbatch").read_text()
    assert script.index("stop.pause=[]") > script.index("stop.pause=now")
    lab.tactus("check", lab.file, "--set=stop.pause=[]").wait()

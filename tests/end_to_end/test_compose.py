"""Under Docker Compose, a file gives the answer that it gives on one machine."""

import contextlib
import os
import shutil
import time

import pytest
import yaml
from containers import (
    BUILD_LIMIT,
    RUNTIME,
    SDK,
    PortablePair,
    Project,
    answer_in,
    base_image,
    docker,
    needs_docker,
    result_in,
)
from harness import ROOT, blocks, bundled, query, sets, wait_until
from python_federates import ENVIRONMENT

pytestmark = [needs_docker, pytest.mark.usefixtures("package")]

HOLD = [{"holds": 10}]


@pytest.fixture
def deploy(lab):
    def write(*words, file=None, **environment):
        lab.tactus("deploy", "compose", file or lab.file, "--digest", *words).wait()
        project = Project(lab.folder / "deploy" / "compose", **environment)
        return projects.enter_context(project.closing())

    with contextlib.ExitStack() as projects:
        yield write


def held_pair(lab, deploy, settings, **keys):
    """The answer on one machine, and a project whose `b` has come to stand at 10 s."""
    pair = PortablePair(lab, **keys)
    expected = lab.run().answer
    pair.plan(b=HOLD)
    project = deploy(*sets(settings))
    project("up", "--detach")
    lab.reached("b")
    return expected, project


def assert_finishes(project, expected):
    assert [project.status(each) for each in ("rti", "a", "b")] == [0, 0, 0]
    assert answer_in(project.latest) == expected


def test_the_runtime_image_is_small_and_not_root():
    assert int(docker("image", "inspect", "--format={{.Size}}", RUNTIME)) < 150e6
    assert docker("run", "--rm", "--network=none", "--entrypoint=id", RUNTIME, "-u") == "1000"


def test_the_ready_project_runs_three_kinds_of_federate_for_the_owner(lab, package):
    # A user's checkout. The image is built from the real one, which has the package.
    folder = shutil.copytree(
        ROOT / "docker", lab.folder / "docker", ignore=shutil.ignore_patterns("example-*", "latest")
    )
    text = (folder / "compose.yaml").read_text()
    (folder / "compose.yaml").write_text(text.replace("context: ..", f"context: {ROOT}"))
    owner = os.getuid() or 4321
    for path in (folder / "federation", folder / "results"):
        os.chown(path, owner, -1)
    expected = lab.run(file=folder / "federation" / "federation.toml", env=ENVIRONMENT).answer

    settings = {"TACTUS_BASE": base_image(), "TACTUS_DEB": str(package.relative_to(ROOT))}
    with Project(folder, **settings).closing() as project:
        output = project("up", "--build", "--exit-code-from", "rti", limit=BUILD_LIMIT)
    assert "The stop condition holds" in output
    assert {path.lstat().st_uid for path in (folder / "results").glob("[!.]*/**/*")} == {owner}
    assert answer_in(project.latest) == expected


def test_the_rti_may_start_last_and_a_container_with_no_key_is_turned_away(lab, deploy):
    pair = PortablePair(lab)
    expected = lab.run().answer
    pair.plan()
    project = deploy()
    project("up", "--detach", "a")
    project.await_log("a", "Waiting for the RTI")
    project("up", "--detach", "rti")
    wait_until(lambda: project.inspect("rti")["State"]["Health"]["Status"] == "healthy", "health")

    words = ("join", "federation.toml", "b", "--rti", "tcp://rti:5555")
    options = (f"--network={project.network}", f"--volume={lab.folder}:/federation", "--user=0")
    assert "it asks for a key" in docker("run", "--rm", *options, RUNTIME, *words, status=1)
    project.await_log("rti", "Turned a connection away")
    # Nor could one of the project's containers pose as another.
    keys = docker("exec", project.container("a"), "find", "/run", "/federation", "-name", "*.key")
    assert keys == "/run/secrets/a.key"

    project("up", "--detach", "b")
    assert_finishes(project, expected)


def test_a_killed_container_is_started_again_and_catches_up(lab, deploy):
    expected, project = held_pair(lab, deploy, {"b.restart": 2})
    project.crash("b")
    assert_finishes(project, expected)
    assert (
        project.inspect("b")["RestartCount"] == result_in(project.latest)["stats"]["restarts"] == 1
    )


def test_a_killed_rti_is_started_again_and_resumes(lab, deploy):
    expected, project = held_pair(lab, deploy, {})
    project.crash("rti")
    assert_finishes(project, expected)
    assert "Resuming" in project.log("rti")


@pytest.mark.parametrize("routing", ["rti", "direct"])
def test_a_container_may_be_cut_off_for_5_s_and_come_back_elsewhere(lab, deploy, routing):
    settings = {"federation.journal": "false", "federation.routing": routing}
    expected, project = held_pair(lab, deploy, settings)

    def address():
        return project.inspect("b")["NetworkSettings"]["Networks"][project.network]["IPAddress"]

    before = address()
    docker("network", "disconnect", project.network, project.container("b"))
    lab.release("b")
    words = (f"--network={project.network}", "--entrypoint=sleep", RUNTIME, "infinity")
    squatter = docker("run", "--detach", "--init", *words)
    try:
        time.sleep(5)  # The length of the fault.
        docker("network", "connect", project.network, project.container("b"))
        assert address() != before
        assert_finishes(project, expected)
    finally:
        docker("rm", "--force", squatter)


def test_a_partition_that_lasts_fails_with_the_name(lab, deploy):
    settings = {"federation.journal": "false", "federation.heartbeat_timeout": 4}
    _, project = held_pair(lab, deploy, settings)
    docker("network", "disconnect", project.network, project.container("b"))
    lab.release("b")
    assert [project.status(each) for each in ("rti", "a", "b")] == [1, 0, 1]
    assert result_in(project.latest)["error"].startswith('federate "b" was')
    assert "silent for the heartbeat_timeout of 4 s" in project.log("rti")


def test_stop_ends_a_run_cleanly_and_up_goes_on_with_it(lab, deploy):
    expected, project = held_pair(lab, deploy, {})
    project("stop")
    assert [project.status(each) for each in ("rti", "a", "b")] == [128 + 15, 0, 0]
    assert result_in(project.latest)["status"] == "interrupted"
    project("up", "--detach")
    assert_finishes(project, expected)
    assert len(list(project.latest.parent.glob("test-*"))) == 1


def test_a_failed_run_is_not_run_again(lab, deploy):
    pair = PortablePair(lab)
    pair.plan(b=[{"errs": 10}])
    project = deploy()
    project("up", "--detach")
    assert [project.status(each) for each in ("rti", "a", "b")] == [1, 0, 0]
    assert "the tank has burst" in result_in(project.latest)["error"]
    assert (pair.lives("b"), len(list(project.latest.parent.glob("test-*")))) == (1, 1)


def test_each_process_may_have_a_container_and_reach_the_others(lab, deploy):
    file = shutil.copy(bundled("phold"), lab.folder)
    words = ("--sync", "null-messages", "--set", "phold.params.entities=64")
    words += ("--set", "federation.transport=shm")  # No other container can take it up.
    expected = lab.run(*words, file=file).answer
    project = deploy(*words, "--per-process", file=file)
    project("up", "--exit-code-from", "rti")
    assert set(yaml.safe_load(project("config"))["services"]) == {"rti", "phold-0", "phold-1"}
    assert answer_in(project.latest) == expected
    assert "warnings" not in result_in(project.latest)


def test_a_federate_built_on_the_sdk_image_runs_in_an_image_of_its_own(lab, deploy):
    lab.tactus("new", "cpp", ".").wait()
    (lab.folder / "Dockerfile").write_text(blocks("docs/deployment.md", "dockerfile")[0])
    image = docker("build", "--quiet", "--network=none", lab.folder, limit=BUILD_LIMIT).split()[-1]
    assert SDK in (lab.folder / "Dockerfile").read_text()
    # Text that Compose or YAML might take for something else.
    name = "`$HOME ${x} #: \u00e9`"
    settings = {
        f"{each}.{key}": value
        for each in ("room", "heater")
        for key, value in (("image", image), ("command", each))
    }
    try:
        project = deploy(*sets(settings | {"federation.name": name}))
        project("up", "--exit-code-from", "rti")
        project("down")
    finally:
        docker("image", "rm", "--force", image)
    assert result_in(project.latest)["status"] == "stopped"
    assert query(project.latest, "SELECT name FROM run") == [(name,)]

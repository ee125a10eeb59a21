"""Each way to get Tactus from its source, in a clean container and as an ordinary user with sudo.

They compile it four times, so `./dev test` leaves them out. They use the last commit.
"""

import os
import uuid
from pathlib import Path

import pytest
from containers import RUNTIME, base_image, call, docker, needs_docker
from harness import ROOT, blocks
from heating import assert_is_right

pytestmark = needs_docker

LIMIT = 3 * 3600
PAGE = "docs/installing.md"
SET_UP = """
    apt-get update -qq && apt-get install -y -qq --no-install-recommends sudo git >/dev/null
    useradd --create-home user
    echo 'user ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/user
    echo 'APT::Get::Assume-Yes "true";' >/etc/apt/apt.conf.d/yes
    git config --system safe.directory '*'
    """


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    folder = tmp_path_factory.mktemp("git") / "tactus.git"
    call("git", "clone", "--quiet", "--bare", "--no-hardlinks", ROOT, folder)
    return folder


@pytest.fixture
def shell(repository):
    """Runs a script in the user's home, in one container that has only sudo and git."""
    # A storage driver in user space is slow, and cannot hold a thousand processes' libraries open.
    options = [f"--volume={repository}:/tactus.git:ro"]
    options += [f"--volume={folder}" for folder in ("/home", "/tmp", "/usr")]
    # Behind a proxy, pip must trust what the host trusts.
    if bundle := os.environ.get("PIP_CERT"):
        options += [
            f"--volume={Path(bundle).resolve()}:/bundle.pem:ro",
            "--env=PIP_CERT=/bundle.pem",
        ]
    # The shell reaps orphans. Docker's own init would be hidden by the volume on /usr.
    container = docker("run", "--detach", *options, base_image(), "bash", "-c", "sleep inf & wait")

    def run(script, user=("--user=user", "--workdir=/home/user")):
        return docker("exec", *user, container, "bash", "-ec", script, limit=LIMIT)

    try:
        run(SET_UP, user=())
        yield run
    finally:
        docker("rm", "--force", "--volumes", container)


def test_the_readmes_two_commands(shell):
    first, second = blocks("README.md", "sh")[0].splitlines()
    shell("git clone --quiet /tactus.git")
    assert blocks("README.md", "text")[0] in shell(f"cd tactus; {first}")
    assert " passed" in shell(f"cd tactus; {second}").splitlines()[-1]


def test_a_new_project_fetches_tactus(shell):
    shell(blocks(PAGE, "sh")[1])
    template = "git --git-dir=/tactus.git archive HEAD:rti/templates/cpp"
    shell(f"mkdir plant; {template} | tar -x -C plant")
    shell(
        "cd plant; cmake -B build -DTACTUS_GIT=file:///tactus.git; cmake --build build -j $(nproc)"
    )
    assert "The stop condition holds" in shell("cmake --build plant/build --target run")
    assert_is_right(shell("plant/build/_deps/tactus-build/bin/tactus run plant/*n.toml --json"))


def test_pip_installs_from_git_and_from_the_wheel_that_this_makes(shell):
    shell(blocks(PAGE, "sh")[1])
    example = "bin/tactus new python plant; bin/tactus run plant/federation.toml --json"
    url = "git+file:///tactus.git@$(git --git-dir=/tactus.git rev-parse HEAD)"
    assert_is_right(shell(f"python3 -m venv one; cd one; bin/pip install -q {url}; {example}"))
    wheel = "$(find ~/.cache/pip -name 'tactus-*.whl')"
    assert_is_right(shell(f"python3 -m venv two; cd two; bin/pip install -q {wheel}; {example}"))


def test_the_dockerfile_compiles_tactus_itself(repository, tmp_path):
    call("git", "clone", "--quiet", repository, tmp_path / "tactus")
    image = f"{RUNTIME}-{uuid.uuid4().hex[:12]}"
    words = ("--file=docker/Dockerfile", f"--build-arg=BASE={base_image()}", f"--tag={image}", ".")
    docker("build", *words, cwd=tmp_path / "tactus", limit=LIMIT)
    try:
        output = docker(
            "run", "--rm", image, "run", "/usr/share/tactus/federates/torus/federation.toml"
        )
        assert blocks("README.md", "text")[0] in output
        assert int(docker("image", "inspect", "--format={{.Size}}", image)) < 150e6
    finally:
        docker("image", "rm", image)

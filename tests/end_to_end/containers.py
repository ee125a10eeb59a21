"""Real containers for tests: the images, and a Compose project on a network of its own."""

import contextlib
import fcntl
import json
import os
import shutil
import subprocess
import uuid

import pytest
from harness import BUILD, HERE, ROOT, TACTUS, TIME_LIMIT, needs, query, wait_until
from pair import Pair

VERSION = subprocess.check_output([TACTUS, "--version"], text=True).split()[1]
RUNTIME, SDK = f"tactus:{VERSION}", f"tactus-sdk:{VERSION}"
BUILD_LIMIT = 1800


def works(*words):
    return shutil.which(words[0]) and subprocess.run(words, capture_output=True).returncode == 0


COMPOSE = ["docker", "compose"] if works("docker", "compose", "version") else ["docker-compose"]
needs_docker = needs(works("docker", "info") and shutil.which(COMPOSE[0]), "Docker and Compose")


def call(*words, status=0, limit=3 * TIME_LIMIT, **options):
    """Both outputs of a program that must end with that status."""
    done = subprocess.run(
        [str(word) for word in words],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        stdin=subprocess.DEVNULL,
        text=True,
        timeout=limit,
        **options,
    )
    assert status in (None, done.returncode), done.stdout[-20_000:]
    return done.stdout


def docker(*words, **options):
    return call("docker", *words, **options).strip()


def base_image():
    return os.environ.get("TACTUS_BASE") or call(ROOT / "docker" / "base.sh").split()[-1]


@pytest.fixture(scope="session")
def package(testrun_uid):
    """This build's .deb. The images are made from it, once for all who run tests."""
    with open(BUILD / "images.made", "a+") as made:
        fcntl.flock(made, fcntl.LOCK_EX)
        made.seek(0)
        if made.read() != testrun_uid:
            call(ROOT / "dev", "image", limit=BUILD_LIMIT)
            made.truncate(0)
            made.write(testrun_uid)
    (deb,) = BUILD.glob("*.deb")
    return deb


class PortablePair(Pair):
    """A pair that needs nothing outside its folder."""

    def member(self, name, source, params=None, **keys):
        super().member(name, source, params, **keys)
        shutil.copy(HERE / "scripted.py", self._lab.folder)
        self._lab.amend(name, command=["python3", "scripted.py", f"{name}.py"])


def result_in(folder):
    return json.loads(query(folder, "SELECT result FROM run")[0][0])


def answer_in(folder):
    """As Process.answer."""
    result = result_in(folder)
    counts = result["stats"]["events"], result["stats"]["undelivered"]
    return (result["status"], result["time"]), result["measures"], result["digest"], counts


class Project:
    """Its network leads nowhere else, so not even a name is looked up outside."""

    def __init__(self, folder, **environment):
        self.folder, self.name = folder, f"tactus-test-{uuid.uuid4().hex[:12]}"
        self.network = f"{self.name}_default"
        self.latest = folder / "results" / "latest"
        self._environment = os.environ | environment
        (folder / "closed.yaml").write_text("networks: {default: {internal: true}}\n")

    def __call__(self, *words, **options):
        files = "--file", "compose.yaml", "--file", "closed.yaml"
        words = (*COMPOSE, "--project-name", self.name, *files, *words)
        return call(*words, cwd=self.folder, env=self._environment, **options)

    def container(self, service):
        labels = (f"project={self.name}", f"service={service}")
        filters = (f"--filter=label=com.docker.compose.{label}" for label in labels)
        return docker("ps", "--all", "--quiet", *filters)

    def inspect(self, service):
        return json.loads(docker("inspect", self.container(service)))[0]

    def log(self, service):
        return docker("logs", self.container(service))

    def await_log(self, service, text):
        wait_until(lambda: text in self.log(service), f'"{text}" from {service}')

    def status(self, service):
        """The exit status, once it has ended and is not started again."""

        def ended():
            state = self.inspect(service)["State"]
            return state["Status"] == "exited" and state

        return wait_until(ended, f"the end of {service}")["ExitCode"]

    def crash(self, service):
        """Docker takes `docker kill` for a wish that it stay down, and so this acts from inside."""
        kill = "kill -KILL $(cut -d ' ' -f 1 /proc/1/task/1/children)"
        docker("exec", self.container(service), "sh", "-c", kill, status=None)

    @contextlib.contextmanager
    def closing(self):
        try:
            yield self
        finally:
            print(self("logs", "--no-color", status=None))
            self("kill", status=None)
            self("down", "--volumes", "--rmi", "local", "--timeout", "1")

"""Makes a test of a whole federation a few lines: describe it, run `tactus`, read the result."""

import contextlib
import json
import os
import pty
import re
import signal
import socket
import sqlite3
import subprocess
import sys
import textwrap
import time
import uuid
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILD = (ROOT / os.environ.get("TACTUS_BUILD", "build")).resolve()
TACTUS = BUILD / "bin" / "tactus"
PROTOCOLS = ["sequential", "piggyback", "lookahead", "timewarp"]  # One of each sort.

TRANSPORTS = ["shm", "ipc", "tcp"]

# Seconds. The first only keeps a hang from stalling the suite; the second is a promise.
TIME_LIMIT = 60
DEADLINE = 5


unsanitized = pytest.mark.skipif(
    "TACTUS_SANITIZE:STRING=\n" not in (BUILD / "CMakeCache.txt").read_text(),
    reason="a sanitizer's own memory or time would be measured",
)


def needs(present, what):
    """Skips a test if an optional part is missing, unless nothing may be skipped."""
    may_skip = not os.environ.get("TACTUS_SKIP_NOTHING")
    return pytest.mark.skipif(may_skip and not present, reason=f"needs {what}")


def known_protocols():
    """Those that the command offers, `sequential` first. `auto` only chooses among them."""
    usage = subprocess.check_output([TACTUS, "run", "--help"], text=True, timeout=TIME_LIMIT)
    names = re.search(r"The protocol: (.*)", usage)[1].split(", ")
    return [name for name in names if name != "auto"]


ALL_PROTOCOLS = known_protocols()


def bundled(name):
    return ROOT / "federates" / name / "federation.toml"


def example(name):
    return ROOT / "examples" / f"{name}.toml"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def query(folder, sql):
    """The rows that a second process finds in a run's database."""
    uri = (folder / "results.sqlite").as_uri() + "?mode=ro"
    with contextlib.closing(sqlite3.connect(uri, uri=True)) as database:
        return database.execute(sql).fetchall()


def sets(settings):
    """The `--set` options for a dictionary."""
    return [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]


def wait_until(condition, what, limit=TIME_LIMIT):
    """Returns the first true value of `condition`."""
    give_up_at = time.monotonic() + limit
    while not (value := condition()):
        assert time.monotonic() < give_up_at, f"waited {limit} s for {what}"
        time.sleep(0.003)
    return value


def toml(value):
    if isinstance(value, dict):
        pairs = (f"{json.dumps(key)} = {toml(each)}" for key, each in value.items())
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(str(value) if isinstance(value, Path) else value)


def status_of(pid):
    """The fields of /proc/PID/status; none if the process is gone."""
    with contextlib.suppress(OSError):
        lines = Path(f"/proc/{pid}/status").read_text().splitlines()
        return {key: value.strip() for key, _, value in (line.partition(":") for line in lines)}
    return {}


def peak_megabytes(pid):
    return int(status_of(pid)["VmHWM"].split()[0]) / 1024


class Terminal:
    """A pseudo-terminal. Give `device` to a process as one of its outputs."""

    def __init__(self):
        self._screen, self.device = pty.openpty()
        os.set_blocking(self._screen, False)
        self._bytes = b""

    @property
    def text(self):
        with contextlib.suppress(BlockingIOError):
            self._bytes += os.read(self._screen, 65536)
        return self._bytes.decode(errors="replace")

    def type(self, keys):
        os.write(self._screen, keys.encode())

    def await_text(self, pattern):
        wait_until(lambda: re.search(pattern, self.text), f"{pattern} on the terminal")

    def close(self):
        os.close(self._screen)
        os.close(self.device)


class Process:
    """A started program. Once it has been waited for, indexing reads its JSON result."""

    def __init__(self, words, outputs, **options):
        self.words = [str(word) for word in words]
        self._out, self._err = outputs.with_suffix(".out"), outputs.with_suffix(".err")
        with self._out.open("w") as out, self._err.open("w") as err:
            options = {"stdin": subprocess.DEVNULL, "stdout": out, "stderr": err} | options
            self.popen = subprocess.Popen(self.words, start_new_session=True, **options)
        self.pid = self.popen.pid

    @property
    def stdout(self):
        return self._out.read_text(errors="replace")

    @property
    def stderr(self):
        return self._err.read_text(errors="replace")

    @property
    def complaints(self):
        """Standard error without the lines in which `auto` tells its choices."""
        return re.sub(r"(?m)^auto: \S+ from .* on: .*\.\n", "", self.stderr)

    def running(self):
        return self.popen.poll() is None

    def wait(self, status=0, limit=TIME_LIMIT):
        wait_until(lambda: not self.running(), f"the end of {self.words}", limit)
        assert self.popen.returncode == status, self.stdout + self.stderr
        return self

    def await_line(self, start):
        """The rest of the first whole line of standard error that begins with `start`."""

        def find():
            running = self.running()
            found = [line for line in self.stderr.split("\n")[:-1] if line.startswith(start)]
            assert found or running, self.stderr
            return found

        return wait_until(find, f'the line "{start}"')[0].removeprefix(start)

    @property
    def address(self):
        return self.await_line("Listening at ")

    @property
    def json(self):
        """Fails unless standard output is one object, in JSON that any parser takes."""

        def refuse(word):
            raise AssertionError(f"{word} is not JSON")

        return json.loads(self.stdout, parse_constant=refuse)

    def __getitem__(self, key):
        return self.json[key]

    @property
    def ending(self):
        return self["status"], self["time"]

    @property
    def answer(self):
        """All that must be the same however the model is run."""
        counts = self["stats"]["events"], self["stats"]["undelivered"]
        return self.ending, self["measures"], self["digest"], counts

    def says(self, *phrases):
        """Asserts that the result is a failure whose message has each of the phrases."""
        assert self["status"] == "failed"
        for phrase in phrases:
            assert phrase in self["error"]
            assert phrase in self.stderr
        return self

    def quotes(self, phrase):
        """Asserts that the end of a log, as shown after a failure, has the phrase."""
        assert re.search(rf"(?m)^  \| .*{re.escape(phrase)}", self.stderr)
        return self


class Lab:
    """A folder with a federation in it, and the processes that a test starts there."""

    def __init__(self, top):
        self.folder, self._outputs, self._temporary = top / "work", top / "outputs", top / "tmp"
        for folder in (self.folder, self._outputs, self._temporary):
            folder.mkdir()
        self.file = self.folder / "federation.toml"
        self._federates = {}
        self._tables = {"federation": {"name": "test"}, "stop": {}, "measures": {}}
        self._started = []
        self._ports = []
        # Every descendant inherits the marker. The line protocol would hide one named TACTUS_….
        self._marker = uuid.uuid4().hex
        self._environment = {
            key: value for key, value in os.environ.items() if not key.startswith("TACTUS_")
        } | {"END_TO_END_LAB": self._marker, "TMPDIR": str(self._temporary)}

    # Describing the federation. Each call rewrites the file.

    def federation(self, stop=None, measures=None, **keys):
        self._tables["federation"] |= keys
        self._tables["stop"] |= {"when": stop} if stop else {}
        self._tables["measures"] |= measures or {}
        self._write()

    def federate(self, name, **keys):
        self._federates[name] = {"name": name} | keys
        self._write()

    def amend(self, name, **keys):
        self.federate(**self._federates[name] | keys)

    def native(self, name, program, mode, params=None, **keys):
        """A federate that runs one mode of one of this folder's C++ programs."""
        params = {"mode": mode} | (params or {})
        self.federate(name, command=[self.program(program)], params=params, **keys)

    def stdio(self, name, start=None, on_step=None, on_commit=None, **keys):
        """A federate that speaks the line protocol.

        `start`, `on_step` and `on_commit` are each an answer, or the body of a function that
        returns one. scripted.py says what such a body can use.
        """
        source = ""
        for function, body in (("start", start), ("step", on_step), ("commit", on_commit)):
            text = textwrap.dedent(body) if isinstance(body, str) else f"return {body!r}"
            source += f"def on_{function}():\n{textwrap.indent(text, '    ')}\n"
        (self.folder / f"{name}.py").write_text(source)
        command = [sys.executable, "-IS", HERE / "scripted.py", f"{name}.py"]
        self.federate(name, kind="stdio", command=command, **keys)

    @staticmethod
    def program(name):
        return BUILD / "tests" / "bin" / f"test-{name}"

    def _write(self):
        tables = [(f"[{name}]", keys) for name, keys in self._tables.items() if keys]
        tables += [("[[federate]]", keys) for keys in self._federates.values()]
        lines = []
        for header, keys in tables:
            lines += [header, *(f"{key} = {toml(value)}" for key, value in keys.items())]
        self.file.write_text("\n".join(lines) + "\n")

    def place_of(self, text):
        """`FILE:LINE` of the file's first line that has `text`, as a message gives it."""
        lines = self.file.read_text().splitlines()
        return f"{self.file.name}:{next(n for n, line in enumerate(lines, 1) if text in line)}:"

    # Running it.

    def spawn(self, *words, env=None, cwd=".", **options):
        outputs = self._outputs / str(len(self._started))
        environment = self._environment | (env or {})
        self._started.append(
            Process(words, outputs, cwd=self.folder / cwd, env=environment, **options)
        )
        return self._started[-1]

    def tactus(self, *words, **options):
        return self.spawn(TACTUS, *words, **options)

    def start(self, *words, file=None, **options):
        return self.tactus("run", file or self.file, "--json", "--digest", *words, **options)

    def run(self, *words, sync=None, status=0, **options):
        return self.start(*words, *(["--sync", sync] if sync else []), **options).wait(status)

    def rti(self, *words, listen="tcp://127.0.0.1:0", file=None, **options):
        words = ("--listen", listen, "--json", "--digest", *words)
        return self.tactus("rti", file or self.file, *words, **options)

    def join(self, name, address, *words, file=None):
        return self.tactus("join", file or self.file, name, "--rti", address, *words)

    def by_hand(self, program, name, address, **env):
        return self.spawn(program, env={"TACTUS_RTI": address, "TACTUS_FEDERATE": name} | env)

    def reserve_address(self):
        """An address at which nothing listens, and which only this test's RTI will get.

        The kernel hands a bound port to nobody, yet ZeroMQ, which reuses addresses, can listen.
        """
        self._ports.append(holder := socket.socket())
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{holder.getsockname()[1]}"

    # Watching it.

    def requests(self, name):
        """What a stdio process was sent in its latest run."""
        lines = (self.folder / f"{name}.requests").read_text().splitlines()
        return [json.loads(line) for line in lines]

    def steps(self, name):
        return [request for request in self.requests(name) if request["op"] == "step"]

    def calls(self, name):
        """Each step as (time, microstep, the values of its events)."""
        return [
            (step["time"], step["microstep"], [event["value"] for event in step["events"]])
            for step in self.steps(name)
        ]

    def log(self, name):
        """The log of a process, in a test with one run."""
        (run,) = (self.folder / "runs").iterdir()
        return (run / "logs" / f"{name}.log").read_text(errors="replace")

    def reached(self, point):
        """Waits until a program has called `reach(point)`, and returns its process id."""
        file = self.folder / f"{point}.reached"
        return int(wait_until(lambda: file.exists() and file.read_text(), f'the point "{point}"'))

    def release(self, point):
        """Lets a program that waits in `hold(point)` go on."""
        (self.folder / f"{point}.released").touch()

    def processes(self):
        """The living processes of this test, as {id: name}."""
        found = {}
        for entry in Path("/proc").iterdir():
            with contextlib.suppress(OSError):
                if entry.name.isdigit() and self._has_marker(entry):
                    found[int(entry.name)] = (entry / "comm").read_text().strip()
        return found

    def _has_marker(self, entry):
        return self._marker.encode() in (entry / "environ").read_bytes()

    def process_named(self, name):
        (pid,) = (pid for pid, each in self.processes().items() if each == name)
        return pid

    def await_no_process(self, limit=DEADLINE):
        wait_until(lambda: not self.processes(), "the last process to end", limit)

    def close(self):
        left = self.processes()
        for pid in left:
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        for process in self._started:
            process.popen.wait(TIME_LIMIT)
        for holder in self._ports:
            holder.close()
        assert not left, "processes were left behind"
        assert not list(self._temporary.iterdir()), "temporary files were left behind"

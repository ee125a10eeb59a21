"""The same runs over loopback, with a container for each process, and with a delay too."""

import contextlib
import json
import shutil
import subprocess
import tempfile
import time
import uuid
from functools import cache, partial
from pathlib import Path

import systems
from measuring import measure
from systems import ROOT, TACTUS, output_of

SIZE = 2


def docker(*words):
    return output_of("docker", *words).strip()


@contextlib.contextmanager
def delayed(container, milliseconds):
    """Delays both ways of a container's link. wirefilter needs no netem in the kernel, but root."""
    process = docker("inspect", "--format={{.State.Pid}}", container)
    inside = partial(output_of, "nsenter", f"--target={process}", "--net", "ip")
    (own,) = json.loads(inside("-json", "-4", "address", "show", "eth0"))
    links = json.loads(output_of("ip", "-json", "link"))
    (bridge,) = (each["master"] for each in links if each["ifindex"] == own["link_index"])
    near, far = (f"{name}{uuid.uuid4().hex[:8]}" for name in ("near", "far"))
    with contextlib.ExitStack() as stack:
        output_of("ip", "tuntap", "add", far, "mode", "tap")
        stack.callback(output_of, "ip", "link", "delete", far)
        output_of("ip", "link", "set", far, "master", bridge, "up")

        def start(*words):
            process = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL)
            stack.callback(lambda: (process.terminate(), process.communicate()))

        hub = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "hub"
        start("vde_switch", "--hub", "--tap", near, "--sock", hub)
        while not (hub / "ctl").exists():
            time.sleep(0.01)
        start("wirefilter", "-v", f"{hub}:tap://{far}", "-d", str(milliseconds))
        # The near end takes the place of the container's own link.
        output_of("ip", "link", "set", near, "netns", process)
        inside("link", "set", "eth0", "down")
        inside("address", "add", "{local}/{prefixlen}".format(**own["addr_info"][0]), "dev", near)
        inside("link", "set", near, "up")
        yield


class Hosts:
    """Each runs what it is told. The first is the RTI's."""

    def __init__(self, folder, containers=()):
        self._folder, self._containers = folder, containers
        self._address = "127.0.0.1"
        if containers:
            form = "--format={{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}"
            self._address = docker("inspect", form, containers[0])

    def _start(self, host, *words, **options):
        program = (
            ("docker", "exec", self._containers[host], "tactus") if self._containers else [TACTUS]
        )
        return subprocess.Popen([*program, *words], cwd=self._folder, text=True, **options)

    def run(self, file, names, values):
        words = (file, *systems.settings(values))
        listen = ("--listen", f"tcp://{self._address}:0", "--insecure", "--json")
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with self._start(0, "rti", *words, *listen, **pipes) as rti:
            address = rti.stderr.readline().split()[-1]
            joins = [
                self._start(host, "join", *words, name, "--rti", address)
                for host, name in enumerate(names, 1)
            ]
            result = json.loads(rti.communicate()[0])
        assert [join.wait() for join in joins] == [0] * len(joins), result
        return result


@contextlib.contextmanager
def containers(image, folder, milliseconds):
    with contextlib.ExitStack() as stack:
        network = docker("network", "create", "--internal", f"tactus-bench-{uuid.uuid4().hex[:8]}")
        stack.callback(docker, "network", "rm", network)
        options = (f"--network={network}", f"--volume={folder}:/federation", "--user=0", "--init")
        started = []
        for _ in range(1 + SIZE):
            started.append(
                docker("run", "--detach", *options, "--entrypoint=sleep", image, "infinity")
            )
            stack.callback(docker, "rm", "--force", started[-1])
        if milliseconds:  # All traffic passes the RTI.
            stack.enter_context(delayed(started[0], milliseconds))
        yield Hosts(folder, started)


def lockstep(hosts):
    return systems.rate_of("lockstep", SIZE, hosts.run("lockstep.toml", ["f0", "f1"], {}))


def phold(hosts, sync, lookahead, until):
    """The start of the processes is taken off, as a run to time 0 measures it."""

    def run(end):
        values = {"federation.sync": sync, "phold.lookahead": lookahead, "federation.until": end}
        return hosts.run("phold.toml", ["phold[0]", "phold[1]"], values)["stats"]

    whole, start = run(until), run(0)
    assert whole["events"] == events(lookahead, until), whole
    return whole["events"] / (whole["wall_seconds"] - start["wall_seconds"])


@cache
def events(lookahead, until):
    values = {"phold.count": 1, "phold.lookahead": lookahead, "federation.until": until}
    return systems.run(systems.bundled("phold"), values)["stats"]["events"]


def compare(options):
    image = output_of(ROOT / "dev", "image").split()[0]
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        shutil.copy(systems.PROGRAMS / "bench-workloads", folder)
        shutil.copy(systems.bundled("phold"), folder / "phold.toml")
        text = systems.federation_text("lockstep", SIZE, options.seconds)
        (folder / "lockstep.toml").write_text(text.replace(str(systems.PROGRAMS), "."))
        places = {
            "loopback": Hosts(folder),
            "containers": stack.enter_context(containers(image, folder, 0)),
            "containers-1ms": stack.enter_context(containers(image, folder, 1)),
        }
        runs = {
            (f"tactus-{name}", SIZE): partial(lockstep, hosts) for name, hosts in places.items()
        }
        measure(options, "lockstep", "steps/s", runs)

        # The lookahead, and the simulated time for a second with delay and without.
        for lookahead, slow, fast in ((0.1, 30, 120), (0.001, 0.5, 5)):
            runs = {
                (f"tactus-{name}-{sync}", SIZE): partial(
                    phold,
                    hosts,
                    sync,
                    lookahead,
                    options.seconds * (slow if "1ms" in name else fast),
                )
                for name, hosts in places.items()
                for sync in ("lookahead", "timewarp", "elastic")
            }
            measure(options, f"entity-phold-{lookahead}", "events/s", runs)

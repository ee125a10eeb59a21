"""What the runs of other systems have in common."""

import contextlib
import math
import socket
import subprocess
from functools import partial
from pathlib import Path

import systems

HERE = Path(__file__).resolve().parent
MOST_RETRIES = 20


class Failed(Exception):
    """A peer has crashed, hung or delivered something wrong."""

    @property
    def last_line(self):
        return str(self).splitlines()[-1]


def compile_program(source, name, *flags):
    program = systems.BUILD / "bench" / name
    program.parent.mkdir(exist_ok=True)
    systems.output_of("c++", "-O2", "-std=c++17", HERE / source, "-o", program, *flags)
    return program


def free_ports(count):
    """Each has a free one above it too, for tcp and for udp."""
    ports = []
    with contextlib.ExitStack() as held:
        while len(ports) < count:
            first, second = (held.enter_context(socket.socket()) for _ in range(2))
            first.bind(("127.0.0.1", 0))
            port = first.getsockname()[1]
            with contextlib.suppress(OSError, OverflowError):
                second.bind(("127.0.0.1", port + 1))
                for each in (port, port + 1):
                    datagrams = held.enter_context(socket.socket(type=socket.SOCK_DGRAM))
                    datagrams.bind(("127.0.0.1", each))
                ports.append(port)
    return ports


def outputs(server, federates, patience):
    """Runs the commands together, and returns the words that each federate prints."""
    with contextlib.ExitStack() as running:

        def start(words, **pipes):
            process = subprocess.Popen([str(word) for word in words], text=True, **pipes)
            running.enter_context(process)
            running.callback(process.kill)
            return process

        start(server, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        started = [
            start(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) for words in federates
        ]
        lines = []
        for process in started:
            try:
                text = process.communicate(timeout=patience)[0].strip()
            except subprocess.TimeoutExpired:
                raise Failed(f"it had not ended after {patience:.0f} s") from None
            if process.returncode != 0:
                raise Failed(text or f"it ended with status {process.returncode}")
            lines.append(text.splitlines()[-1].split())
        return lines


def rate_of(workload, lines):
    """Of federates that each print seconds, steps, and a count and sum of sent and of received."""
    size = len(lines)
    elapsed, steps = max(float(line[0]) for line in lines), float(lines[0][1])
    sent, sent_sum, received, received_sum = (
        sum(int(line[column]) for line in lines) % 2**64 for column in range(2, 6)
    )
    expected = {"lockstep": size * steps, "ring": steps}
    expected |= {"stream": 1000 * steps, "objects": 1000 * steps}
    # Some may take one more step before they hear of the end.
    surplus = sent - expected.get(workload, sent)
    if (received, received_sum) != (sent, sent_sum) or not 0 <= surplus < size:
        raise Failed(f"what arrived is not what was sent: {lines}")
    done = {"lockstep": steps, "sparse": steps, "phold": sent - 16 * size}
    return done.get(workload, sent) / elapsed


def trial(run, seconds, length, rate_of_length=1):
    """For a peer that cannot stop on the wall clock: its rate, and a run that takes `seconds`.

    `run` takes a length, and does `rate_of_length` units of work for each of it.
    """
    while (taken := length * rate_of_length / (rate := run(length))) < seconds / 10:
        length = math.ceil(length * min(10, seconds / 7 / taken))
    return rate, partial(run, math.ceil(length * 1.1 * seconds / taken))


def with_retries(name, run):
    """Some peers hang or deliver late in many of their runs, which says nothing of their speed."""
    for _ in range(MOST_RETRIES):
        try:
            return run()
        except Failed as failure:
            print(f"RETRY {name}: {failure.last_line}", flush=True)
    return run()


class Settings:
    """The ways to set a peer up. Each has a function that returns what `trial` does."""

    def __init__(self, trials):
        self._found = {}
        self._confirmed = set()
        for name, attempt in trials.items():
            if found := self._try(name, attempt):
                self._found[name] = found
                print(f"TRIAL {name} {found[0]:.0f}", flush=True)

    def fastest(self, fits=lambda name: True):
        """The name and the run of the fastest that lasts a whole run; none if none does."""
        for name in sorted(filter(fits, self._found), key=lambda name: -self._found[name][0]):
            run = self._found[name][1]
            if name in self._confirmed or self._try(name, run):
                self._confirmed.add(name)
                return name, partial(with_retries, name, run)
            del self._found[name]
        return None

    def by_reach(self, is_over_tcp):
        """The rival of each of Tactus's transports."""
        rivals = {"tcp": self.fastest(is_over_tcp), "shm": self.fastest()}
        return {transport: rival for transport, rival in rivals.items() if rival}

    @staticmethod
    def _try(name, run):
        try:
            return run()
        except Failed as failure:
            print(f"TRIAL {name} failed: {failure.last_line}", flush=True)
            return None

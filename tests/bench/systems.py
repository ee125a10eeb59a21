"""One timed run of each system that the benchmarks compare. Each checks what was delivered."""

import json
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TACTUS_BUILD", ROOT / "build"))
TACTUS = BUILD / "bin" / "tactus"
PROGRAMS = BUILD / "tests" / "bin"
PHOLD_EVENTS_A_SECOND = 1024 * 16
TRANSPORTS = ("tcp", "shm")


def bundled(model):
    return ROOT / "federates" / model / "federation.toml"


def output_of(*words, cwd=None):
    texts = [str(word) for word in words]
    done = subprocess.run(texts, cwd=cwd, capture_output=True, text=True, check=False, timeout=1800)
    assert done.returncode == 0, (words, done.stderr)
    return done.stdout


def protocols():
    """Every name that `sync` takes."""
    words = re.search(r"The protocol: (.*?)\n *--", output_of(TACTUS, "run", "--help"), re.DOTALL)
    return re.findall(r"[\w-]+", words[1])


def settings(values):
    return [word for key, value in values.items() for word in ("--set", f"{key}={value}")]


def run(file, values, out=None):
    with tempfile.TemporaryDirectory() as scratch:
        words = ("run", file, "--json", "--out", out or scratch, *settings(values))
        return json.loads(output_of(TACTUS, *words))


def fits(file, sync):
    """Whether the protocol can run the federation."""
    with tempfile.TemporaryDirectory() as out:
        words = [TACTUS, "run", file, "--out", out, "--sync", sync, "--set", "federation.until=0"]
        return subprocess.run(words, capture_output=True, check=False).returncode == 0


def federation_text(workload, size, seconds, program="bench-workloads", kind="native"):
    text = '[stop]\nwhen = "f0.seconds > 0"\n[measures]\nseconds = "f0.seconds"\n'
    for place in range(size):
        if workload == "phold":
            sources = [other for other in range(size) if other != place]
        else:
            sources = [] if workload in ("stream", "flood") and place == 0 else [(place - 1) % size]
        text += f"""
            [[federate]]
            name = "f{place}"
            kind = "{kind}"
            command = [{json.dumps(str(PROGRAMS / program))}]
            lookahead = 1
            params = {{workload="{workload}", seconds={seconds}, place={place}, size={size}}}
            """
        if sources:
            text += f"inputs.in = {json.dumps([f'f{source}.out' for source in sources])}\n"
    return text


def result_of(workload, size, transport, seconds, sync="auto", **federate):
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "bench.toml"
        file.write_text(federation_text(workload, size, seconds, **federate))
        result = run(file, {"federation.transport": transport, "federation.sync": sync})
    assert result["stats"]["shm_connections"] == (size if transport == "shm" else 0), result
    return result


def tactus(workload, size, transport, seconds, **federate):
    """Steps, hops, messages or events a second."""
    return rate_of(workload, size, result_of(workload, size, transport, seconds, **federate))


def rate_of(workload, size, result):
    steps, events = result["time"], result["stats"]["events"]
    expected = {"lockstep": size * steps, "ring": steps, "stream": 1000 * steps}
    assert events == expected.get(workload, events), result
    assert workload != "phold" or result["stats"]["undelivered"] == 16 * size, result
    return (steps if workload in ("lockstep", "sparse") else events) / result["measures"]["seconds"]


def floor(workload, size, transport, seconds):
    return float(output_of(PROGRAMS / "bench-floor", workload, size, transport, seconds))


def bare_heap(until, lookahead=0.1):
    """The phold model's count, checksum and longest delay, and events a second."""
    output = output_of(PROGRAMS / "bench-bare-heap", until, lookahead)
    events, checksum, longest, seconds = output.split()
    return (int(events), int(checksum), float(longest)), int(events) / float(seconds)


def entity_phold(until, expected, values):
    """Committed events a second, the start of the processes included."""
    result = run(bundled("phold"), {"federation.until": until, **values})
    events, checksum, longest = expected
    assert result["stats"]["events"] == events, (result, expected)
    assert result["measures"]["longest_delay"] == longest, (result, expected)
    assert result["measures"].get("checksum", checksum) == checksum, (result, expected)
    return events / result["stats"]["wall_seconds"]


def peak_megabytes(process):
    try:
        lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
    except OSError:
        return 0
    return sum(int(line.split()[1]) for line in lines if line.startswith("VmHWM:")) * 1024 / 1e6


def peaks(file, program, names, values):
    """The peak resident megabytes of the RTI and of each process, which are started by hand."""
    with tempfile.TemporaryDirectory() as out:
        words = [TACTUS, "rti", file, "--listen", "tcp://127.0.0.1:0", "--out", out]
        with subprocess.Popen(
            words + settings(values), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
        ) as rti:
            address = rti.stderr.readline().decode().split()[-1]
            processes = [rti] + [
                subprocess.Popen([program], env={"TACTUS_RTI": address, "TACTUS_FEDERATE": name})
                for name in names
            ]
            most = [0] * len(processes)
            while rti.poll() is None:
                most = [max(two) for two in zip(most, map(peak_megabytes, processes), strict=True)]
                time.sleep(0.002)
    assert all(process.wait() == 0 for process in processes)
    return most


def memory(values):
    """Those of the RTI and of the larger of two phold processes."""
    program = BUILD / "bin" / "tactus-phold"
    rti, *federates = peaks(bundled("phold"), program, ["phold[0]", "phold[1]"], values)
    return rti, max(federates)


def flood(steps, limit):
    """Those of the RTI, a fast source and a slow sink, under `elastic`."""
    values = {"federation.sync": "elastic", "federation.until": steps}
    values |= {f"{name}.memory_limit": f"{limit} MB" for name in ("f0", "f1")}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "bench.toml"
        file.write_text(federation_text("flood", 2, 1e9))
        return peaks(file, PROGRAMS / "bench-workloads", ["f0", "f1"], values)

"""Runs the servers of a cluster for one test, on loopback and as its own user."""

import contextlib
import socket
import subprocess

from harness import TIME_LIMIT


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextlib.contextmanager
def server(folder, *words, **options):
    """Its output is in the folder, under the program's name."""
    with open(folder / f"{str(words[0]).rpartition('/')[2]}.log", "w") as log:
        process = subprocess.Popen(map(str, words), cwd=folder, stdout=log, stderr=log, **options)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(TIME_LIMIT / 6)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()

"""Start orders, strangers, addresses and ports."""

import contextlib
import itertools
import os
import random
import select
import signal
import socket
import subprocess
import threading

import pytest
from harness import DEADLINE, ROOT, TIME_LIMIT, wait_until


@pytest.fixture
def pair(lab):
    """Two federates that need each other. The run has 18 events."""
    lab.native("a", "ticker", "tick", inputs={"x": "b.x"}, lookahead=1)
    lab.native("b", "ticker", "tick", inputs={"x": "a.x"}, lookahead=1)
    lab.federation(until=10)


def assert_healthy(rti):
    assert (rti.wait().ending, rti["stats"]["events"]) == (("until", 10), 18)
    assert "warning" not in rti.stderr


def host_and_port(address):
    host, port = address.removeprefix("tcp://").split(":")
    return host, int(port)


def is_trying_to_connect(process):
    """ZeroMQ starts its threads with the first socket."""
    return len(os.listdir(f"/proc/{process.pid}/task")) > 1


@pytest.mark.parametrize("by_hand", [False, True], ids=["join", "by_hand"])
@pytest.mark.parametrize("order", list(itertools.permutations(["rti", "a", "b"])), ids="-".join)
def test_each_order_of_starting(lab, pair, order, by_hand):
    address = lab.reserve_address()
    started = {}
    for name in order:
        if name == "rti":
            started[name] = lab.rti(listen=address)
            assert started[name].address == address
            continue
        ticker = lab.program("ticker")
        started[name] = lab.by_hand(ticker, name, address) if by_hand else lab.join(name, address)
        if "rti" in started:
            lab.reached(f"{name}-joined")
        else:
            wait_until(lambda name=name: is_trying_to_connect(started[name]), "a socket")
    for process in started.values():
        process.wait()
    assert_healthy(started["rti"])


def test_strangers_and_taken_names_are_refused_and_the_start_waits_for_names(lab, pair):
    rti = lab.rti()
    ticker = lab.program("ticker")
    first = lab.join("a", rti.address)
    lab.reached("a-joined")
    assert 'no federate "bb". Did you mean "b"?' in (
        lab.by_hand(ticker, "bb", rti.address).wait(1, DEADLINE).stderr
    )
    assert '"a" is taken' in lab.by_hand(ticker, "a", rti.address).wait(1, DEADLINE).stderr
    assert '"a" is taken' in lab.join("a", rti.address).wait(1, DEADLINE).stderr
    other = lab.join("b", rti.address, "--set", "federation.name=other").wait(1, DEADLINE)
    assert 'federation "other"' in other.stderr
    lab.join("b", rti.address).wait()
    first.wait()
    assert_healthy(rti)


def test_a_process_of_several_must_say_which_it_is(lab):
    lab.native("m", "ticker", "resign", count=2)
    rti = lab.rti()
    assert '"m[0]" to "m[1]"' in lab.by_hand(lab.program("ticker"), "m", rti.address).wait(1).stderr
    for process in [lab.by_hand(lab.program("ticker"), f"m[{n}]", rti.address) for n in (0, 1)]:
        process.wait()
    rti.wait()


def test_no_rti_at_the_address(lab, pair):
    address = lab.reserve_address()
    join = lab.join("a", address, "--set", "federation.join_timeout=0.5")
    native = lab.by_hand(lab.program("ticker"), "a", address, TACTUS_JOIN_TIMEOUT="0.5")
    for process in (join, native):
        assert f"no RTI answered at {address}" in process.wait(1, DEADLINE).stderr


def test_something_else_at_the_address(lab, pair):
    with socket.create_server(("127.0.0.1", 0)) as mute:
        address = f"tcp://127.0.0.1:{mute.getsockname()[1]}"
        join = lab.join("a", address, "--set", "federation.join_timeout=0.5")
        assert address in join.wait(1, DEADLINE).stderr


def test_fifty_restarts_on_one_port(lab, pair):
    address = lab.reserve_address()
    for _ in range(50):
        rti = lab.rti(listen=address)
        for process in [lab.by_hand(lab.program("ticker"), name, rti.address) for name in "ab"]:
            process.wait()
        assert_healthy(rti)


def test_a_taken_port_is_named(lab, pair):
    with socket.create_server(("127.0.0.1", 0)) as holder:
        address = f"tcp://127.0.0.1:{holder.getsockname()[1]}"
        lab.rti(listen=address).wait(2, DEADLINE).says(address, "in use")


def test_a_path_is_taken_only_if_it_is_free_and_is_given_back(lab, pair):
    path = lab.folder / "rti"
    path.write_text("mine")
    lab.rti(listen="ipc://rti").wait(2, DEADLINE).says("ipc://rti", "no socket")
    assert path.read_text() == "mine"
    path.unlink()

    killed = lab.rti(listen="ipc://rti")
    lab.rti(listen=killed.address).wait(2, DEADLINE).says("in use")
    os.kill(killed.pid, signal.SIGKILL)
    killed.wait(-signal.SIGKILL)
    assert path.is_socket()

    rti = lab.rti(listen="ipc://rti")
    for process in [lab.by_hand(lab.program("ticker"), name, rti.address) for name in "ab"]:
        process.wait()
    assert_healthy(rti)
    assert not path.exists()


def test_twenty_federations_at_once_and_a_stray(lab):
    lab.stdio("a", 'hold(f"a{seed}")\nreturn publish("x", seed)')
    lab.native("b", "ticker", "tick", inputs={"x": "a.x"})
    lab.federation(until=3, measures={"seed": "a.x"})
    runs = [
        lab.start("--seed", seed, "--set", f"federation.transport={transport}")
        for seed, transport in enumerate(5 * ["shm", "tcp", "ipc", "tcp"])
    ]
    for seed in range(20):
        lab.reached(f"a{seed}")

    # This one's federate says where its RTI is, and joins only after the stray has tried its name.
    ticker = lab.program("ticker")
    command = f"echo $TACTUS_RTI > address; until [ -e go ]; do sleep 0.01; done; exec {ticker}"
    runs.append(lab.start("--seed", 20, "--set", f"b.command={command}"))
    file = lab.folder / "address"
    address = wait_until(lambda: file.exists() and file.read_text().strip(), "the address")
    assert "not started for this run" in lab.by_hand(ticker, "b", address).wait(1).stderr
    (lab.folder / "go").touch()

    for seed, run in enumerate(runs):
        lab.release(f"a{seed}")
        assert (run.wait()["measures"], run.complaints) == ({"seed": seed}, "")
    assert len(list((lab.folder / "runs").iterdir())) == 21


@contextlib.contextmanager
def forwarded(address):
    """Yields another address that leads to `address`, as `ssh -L` makes one."""

    def relay(client):
        with client, contextlib.suppress(OSError), socket.create_connection(target) as server:
            while True:
                for end in select.select([client, server], [], [])[0]:
                    if not (data := end.recv(65536)):
                        return
                    (server if end is client else client).sendall(data)

    def accept():
        with contextlib.suppress(OSError):
            while True:
                threading.Thread(target=relay, args=[door.accept()[0]], daemon=True).start()
                accepted.set()

    target, accepted = host_and_port(address), threading.Event()
    with socket.create_server(("127.0.0.1", 0)) as door:
        threading.Thread(target=accept, daemon=True).start()
        yield f"tcp://127.0.0.1:{door.getsockname()[1]}", accepted
        door.shutdown(socket.SHUT_RDWR)


def test_one_forwarded_port_is_enough_even_before_the_rti_is_up(lab, pair):
    address = lab.reserve_address()
    with forwarded(address) as (door, accepted):
        joins = [lab.join(name, door) for name in "ab"]
        assert accepted.wait(TIME_LIMIT)
        assert_healthy(lab.rti(listen=address))
        for join in joins:
            join.wait()


def zmtp_dealer(*bodies):
    """What a ZeroMQ DEALER sends for these messages, by the specification of ZMTP 3.0."""
    greeting = b"\xff" + bytes(8) + b"\x7f\x03\x00" + b"NULL".ljust(52, b"\0")
    ready = b"\x05READY\x0bSocket-Type\0\0\0\x06DEALER"
    frames = (b"\x02" + len(body).to_bytes(8) + body for body in bodies)
    return greeting + bytes([4, len(ready)]) + ready + b"".join(frames)


def test_another_version_of_the_wire_is_told_of_both(lab, pair):
    hello = b'(sequence = 1, session = 7, hello = (version = 99, names = ["a"]))'
    encode = ["capnp", "encode", ROOT / "schemas" / "wire.capnp", "Envelope"]
    rti = lab.rti()
    with socket.create_connection(host_and_port(rti.address), TIME_LIMIT) as connection:

        def read_until(words):
            heard = b""
            while words not in heard:
                assert (more := connection.recv(4096)), heard
                heard += more

        connection.sendall(zmtp_dealer())
        read_until(b"READY")
        talk = zmtp_dealer(subprocess.check_output(encode, input=hello))
        connection.sendall(talk.removeprefix(zmtp_dealer()))
        read_until(b"it speaks version 99 of the wire, and this RTI version 1")
    for join in [lab.join(name, rti.address) for name in "ab"]:
        join.wait()
    assert_healthy(rti)


def test_garbage_harms_nobody(lab, pair):
    noise = random.Random(1).randbytes
    garbage = [
        b"",
        b"GET / HTTP/1.1\r\n\r\n",
        noise(10000),
        zmtp_dealer(b"", b"hello", bytes(8), bytes(64), b"\xff" * 64),
        zmtp_dealer(*(noise(8 * words) for words in range(200))),
        zmtp_dealer(*(bytes(4) + n.to_bytes(4, "little") + noise(8 * n) for n in range(200))),
        zmtp_dealer(noise(100))[:-50],
        zmtp_dealer() + b"\x01\x01a\x01\x01b\x00\x01c",
    ]
    lab.native("a", "ticker", "compute", inputs={"x": "b.x"}, lookahead=1)
    rti = lab.rti()
    with contextlib.ExitStack() as connections:

        def send_garbage():
            for data in garbage:
                connection = socket.create_connection(host_and_port(rti.address), TIME_LIMIT)
                connections.enter_context(connection).sendall(data)
                with contextlib.suppress(ConnectionError):
                    connection.recv(1)

        send_garbage()
        joins = [lab.join(name, rti.address) for name in "ab"]
        lab.reached("a")
        send_garbage()
        lab.release("a")
        assert_healthy(rti)
    for join in joins:
        join.wait()

"""A TCP relay on loopback that drops, delays or swallows what passes through it."""

import contextlib
import re
import select
import socket
import threading
import time

ADDRESS = re.compile(rb"tcp://127\.0\.0\.1:\d{5}")


class Relay:
    """Leads from `address` to `target`. The first `drops` connections break after `life` bytes.

    With `links`, the address that a federate declares for direct links is replaced by that of
    another relay, which is made with those options.
    """

    def __init__(self, target, drops=0, life=0, delay=0, links=None, cut=False):
        self.target, self.dropped, self.connections, self.inner = target, 0, 0, []
        self._drops, self._life, self._delay, self._links = drops, life, delay, links
        self._cut, self._era, self._closed = cut, 0, False
        self._one_way = False
        self._door = socket.create_server(("127.0.0.1", 0))
        self.address = f"tcp://127.0.0.1:{self._door.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        """From now on nothing passes, and neither end is told."""
        self._cut = True

    def cut_way_back(self):
        """The target's answers are lost. Once the caller hangs up on that, nothing passes."""
        self._one_way = True

    def heal(self, forget=False):
        """With `forget` only new connections work, as when a host has got another address."""
        self._era += forget
        self._cut = self._one_way = False

    def drop(self):
        """Closes the connections that there are."""
        self._era -= 1

    def close(self):
        self._closed = True
        self._door.shutdown(socket.SHUT_RDWR)
        self._door.close()
        for relay in self.inner:
            relay.close()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                near = self._door.accept()[0]
                threading.Thread(target=self._carry, args=[near], daemon=True).start()

    def _divert(self, match):
        for relay in self.inner:
            if relay.target == match[0].decode():
                return relay.address.encode()
        self.inner.append(Relay(match[0].decode(), **self._links))
        return self.inner[-1].address.encode()

    def _carry(self, near):
        era, passed = self._era, 0
        target = "127.0.0.1", int(self.target.rpartition(":")[2])
        with near, contextlib.suppress(OSError), socket.create_connection(target) as far:
            self.connections += 1
            for end in (near, far):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while not self._closed and self._era >= era:
                ready = select.select([near, far], [], [], 0.01)[0]
                if self._cut or self._era > era:
                    time.sleep(0.01)
                    continue
                for end in ready:
                    if not (data := end.recv(65536)):
                        self._cut |= self._one_way
                        return
                    if end is far and self._one_way:
                        continue
                    if end is near and self._links is not None:
                        data = ADDRESS.sub(self._divert, data)
                    passed += len(data)
                    breaks = self.dropped < self._drops and passed > self._life
                    time.sleep(self._delay)
                    (far if end is near else near).sendall(data[: -7 if breaks else None])
                    if breaks:
                        self.dropped += 1
                        return

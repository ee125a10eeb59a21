"""federates/phold/phold.cpp in Python.

usage: phold.py ROLLBACK [FILE]

With FILE, the second process stands still until the first is well ahead, and so must roll back.
"""

import struct
import sys
import time
from pathlib import Path

import tactus

model = tactus.Model.join()
entities, initial_events = model.param("entities", 1024), model.param("initial_events", 16)
remote, mean_delay = model.param("remote", 0.25), model.param("mean_delay", 1.0)
model.param("work", 0.0)
lookahead = model.lookahead()
BALL = struct.Struct("<Q")


def draw_delay(random):
    return lookahead + random.exponential(mean_delay - lookahead)


def keep_apart(file, now):
    if model.index() == 0 and now > 2:
        file.touch()
    while model.index() == 1 and not file.exists():
        time.sleep(0.003)


class Node:
    def __init__(self, number):
        # In a list, which a shallow copy would share.
        self.checksums = [0]
        self.longest_delay = 0.0

    def start(self, context):
        for ball in range(initial_events):
            context.schedule("ball", BALL.pack(ball), draw_delay(context.random()))

    def on_ball(self, ball, context):
        if len(sys.argv) > 2:
            keep_apart(Path(sys.argv[2]), context.now())
        trail = (BALL.unpack(ball)[0] * 6364136223846793005 + context.number() + 1) % 2**64
        self.checksums[0] = (self.checksums[0] * 31 + (trail >> 32)) % 2**32
        random = context.random()
        delay = draw_delay(random)
        self.longest_delay = max(self.longest_delay, delay)
        if random.uniform() < remote:
            context.send("node", random.below(entities), "ball", BALL.pack(trail), delay)
        else:
            context.schedule("ball", BALL.pack(trail), delay)


nodes = model.entities("node", entities, Node, rollback=sys.argv[1]).on("ball")
nodes.attribute("checksum", lambda node: node.checksums[0]).attribute("longest_delay")
model.run()

"""Lockstep on mosaik: `on_mosaik.py SIZE STEPS CACHE` prints the steps a second.

Each simulator has its own process. There is no progress bar, log or lazy stepping.
"""

import shlex
import sys

import mosaik_api_v3
import ring


class Simulator(mosaik_api_v3.Simulator):
    def __init__(self):
        model = {"public": True, "params": ["steps"], "attrs": ["in", "out"]}
        meta = {"type": "time-based", "models": {"Link": model}, "extra_methods": ["rate"]}
        super().__init__(meta)

    def create(self, num, model, steps):
        self._link = ring.Link(steps)
        return [{"eid": "link", "type": model}]

    def step(self, time, inputs, max_advance):
        (value,) = inputs["link"]["in"].values()
        self._out = self._link.answer(value)
        return time + 1

    def get_data(self, outputs):
        return {"link": {"out": self._out}}

    def rate(self):
        return self._link.rate


def federation(size, steps, cache):
    import mosaik

    command = {"cmd": f"{shlex.join([sys.executable, __file__])} %(addr)s"}
    settings = {"addr": ("127.0.0.1", 0), "start_timeout": 60}
    quiet = {"skip_greetings": True, "configure_logging": False}
    with mosaik.World({"Ring": command}, settings, cache=cache, **quiet) as world:
        simulators = [world.start("Ring") for _ in range(size)]
        links = [simulator.Link(steps=steps) for simulator in simulators]
        for place, link in enumerate(links):
            first = {"out": ring.FIRST}
            world.connect(
                links[place - 1], link, ("out", "in"), time_shifted=True, initial_data=first
            )
        world.run(until=steps, print_progress=False, lazy_stepping=False)
        rates = [float(simulator.rate()) for simulator in simulators]
    print(rates[0])


if __name__ == "__main__":
    if len(sys.argv) == 2:
        sys.exit(mosaik_api_v3.start_simulation(Simulator(), configure_logging=False))
    federation(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3] == "cache")

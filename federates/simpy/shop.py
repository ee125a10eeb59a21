"""A machine shop in plain SimPy, which knows nothing of federations. Its clock counts minutes."""

import random
from collections.abc import Callable

import simpy
from simpy.events import ProcessGenerator


def customers(
    env: simpy.Environment, orders: int, seed: int, send: Callable[[float], object]
) -> ProcessGenerator:
    """Sends the work that each order takes, at whole minutes."""
    chance = random.Random(seed)
    for _ in range(orders):
        yield env.timeout(chance.randint(1, 9))
        send(chance.expovariate(1 / 8))


class Shop:
    """Its machines break down now and then, and a repair puts the order in hand aside."""

    def __init__(self, env: simpy.Environment, machines: int, seed: int) -> None:
        self.env = env
        self.made = self.breakdowns = 0
        self.mean_stay = 0.0
        self._machines = simpy.PreemptiveResource(env, machines)
        self._chance = random.Random(seed + 1)
        env.process(self._break_down())

    def accept(self, work: float) -> simpy.Process:
        return self.env.process(self._make(work))

    def _make(self, work: float) -> ProcessGenerator:
        came = self.env.now
        while work > 0:
            with self._machines.request(priority=1) as turn:
                yield turn
                began = self.env.now
                try:
                    yield self.env.timeout(work)
                    work = 0
                except simpy.Interrupt:
                    work -= self.env.now - began
        self.made += 1
        self.mean_stay += (self.env.now - came - self.mean_stay) / self.made

    def _break_down(self) -> ProcessGenerator:
        while True:
            yield self.env.timeout(self._chance.expovariate(1 / 120))
            self.breakdowns += 1
            with self._machines.request(priority=0) as turn:
                yield turn
                yield self.env.timeout(15)


def alone(orders: int = 500, machines: int = 2, seed: int = 1) -> Shop:
    env = simpy.Environment()
    shop = Shop(env, machines, seed)
    env.process(customers(env, orders, seed, shop.accept))
    while shop.made < orders:
        env.step()
    return shop


if __name__ == "__main__":
    shop = alone()
    print(f"The last order is made at {shop.env.now * 60} s.")
    print(f"  mean_stay  = {shop.mean_stay}\n  breakdowns = {shop.breakdowns}")

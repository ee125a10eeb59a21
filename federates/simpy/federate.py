"""Runs either half of shop.py as a federate."""

import tactus
from shop import Shop, customers
from simpy.events import ProcessGenerator
from tactus.simpy import Environment


def start_shop(env: Environment) -> None:
    federate = env.federate
    shop = Shop(env, federate.param("machines", 2), federate.seed())
    orders = env.inbox("order", "min")
    attributes = {name: federate.attribute(name) for name in ("made", "mean_stay", "breakdowns")}

    def report(_: object) -> None:
        for name, attribute in attributes.items():
            attribute.set(getattr(shop, name))

    def take_orders() -> ProcessGenerator:
        while True:
            order = yield orders.get()
            shop.accept(order.value).callbacks.append(report)

    env.process(take_orders())


with tactus.Federate.join() as federate:
    env = Environment(federate, unit="1 min")
    if federate.name() == "customers":
        send = federate.output("order", "min").publish
        env.process(customers(env, federate.param("orders", 500), federate.seed(), send))
    else:
        start_shop(env)
    env.run()

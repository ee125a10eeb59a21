"""Turns the pump's flow into the circuit's current, and its voltage into the tank's level."""

import tactus

with tactus.Federate.join() as federate:
    flow = federate.input("flow", "m^3/s")
    voltage = federate.input("voltage", "V")
    current = federate.output("current", "A")
    level = federate.output("level", "m")

    while federate.advance_to_next_event():
        current.publish(flow.value(0.0))
        level.publish(voltage.value(0.0))

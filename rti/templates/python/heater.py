"""A heater whose power is proportional to how far the room is below its target."""

import tactus

with tactus.Federate.join() as federate:
    target = federate.param("target", type=float)
    gain = federate.param("gain", type=float)
    temperature = federate.input("temperature", "degC")
    power = federate.output("power", "W")

    while federate.advance_to_next_event():
        power.publish(max(0.0, gain * (target - temperature.value(0.0))))

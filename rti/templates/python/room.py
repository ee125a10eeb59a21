"""A room that loses heat to the outside."""

import tactus

with tactus.Federate.join() as federate:
    outside = federate.param("outside", type=float)
    loss = federate.param("loss", type=float)
    capacity = federate.param("capacity", type=float)
    power = federate.input("power", "W")
    output = federate.output("temperature", "degC")

    time, temperature = 0.0, outside
    while federate.advance_to_next_event():
        flow = power.value(0.0) - loss * (temperature - outside)
        temperature += (federate.now() - time) * flow / capacity
        time = federate.now()
        output.publish(temperature)

"""Limits a solar plant's power, from the first reading whose voltage is above the target."""

import tactus


def main() -> None:
    with tactus.Federate.join() as federate:
        target, gain = federate.param("target", type=float), federate.param("gain", type=float)
        reading = federate.input("reading")
        order = federate.output("order")
        orders = federate.attribute("orders")

        sent = 0
        orders.set(sent)
        while federate.advance_to_next_event():
            voltage, kilowatts = reading.value()
            if sent or voltage > target:
                order.publish([max(0.0, kilowatts + gain * (target - voltage))])
                sent += 1
                orders.set(sent)


if __name__ == "__main__":
    main()

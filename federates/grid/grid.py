"""A low-voltage feeder in pandapower, with houses along it and a solar plant at its far end."""

import math

import pandapower  # type: ignore[import-untyped, import-not-found, unused-ignore]
import tactus

SECTIONS = 4


class Feeder:
    def __init__(self) -> None:
        self._net = net = pandapower.create_empty_network()
        buses = pandapower.create_buses(net, SECTIONS + 1, vn_kv=0.4)
        pandapower.create_ext_grid(net, buses[0])
        pandapower.create_lines(net, buses[:-1], buses[1:], 0.15, std_type="NAYY 4x150 SE")
        pandapower.create_loads(net, buses[1:], p_mw=0.005)
        self._plant = pandapower.create_sgen(net, buses[-1], p_mw=0.0)

    def voltages(self, kilowatts: float) -> list[float]:
        """Each bus's voltage in pu, while the plant gives this power."""
        self._net.sgen.at[self._plant, "p_mw"] = kilowatts / 1000
        pandapower.runpp(self._net, numba=False)
        return [float(voltage) for voltage in self._net.res_bus.vm_pu]


def main() -> None:
    feeder = Feeder()
    with tactus.Federate.join() as federate:
        peak, ramp = federate.param("peak", type=float), federate.param("ramp", type=float)
        order = federate.input("order")
        reading = federate.output("reading")
        voltages = federate.attribute("voltages", "pu")
        power = federate.attribute("power", "kW")
        curtailed = federate.attribute("curtailed", "kW")

        while federate.advance_to_next_event():
            sunshine = min(peak, ramp * federate.now())
            kilowatts = min(sunshine, order.value([math.inf])[0])
            solved = feeder.voltages(kilowatts)
            voltages.set(solved)
            power.set(kilowatts)
            curtailed.set(sunshine - kilowatts)
            reading.publish([solved[-1], kilowatts])


if __name__ == "__main__":
    main()

"""One federate of lockstep on Tactus."""

import ring
import tactus

with tactus.Federate.join() as federate:
    link = ring.Link(federate.param("steps"))
    source, out, rate = federate.input("in"), federate.output("out"), federate.attribute("rate")
    out.publish(ring.FIRST)
    while federate.advance_by(1):
        out.publish(link.answer(source.value()))
        if link.rate:
            rate.set(link.rate)

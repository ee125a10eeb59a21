"""Lockstep on HELICS: `on_helics.py STEPS PLACE SIZE CORE ARGUMENTS` prints the steps a second.

It steps by `period`, which spares it any negotiation of times between.
"""

import sys

import helics
import ring


def federate(place, size, steps, core, arguments):
    info = helics.helicsCreateFederateInfo()
    helics.helicsFederateInfoSetCoreTypeFromString(info, core)
    helics.helicsFederateInfoSetCoreInitString(info, arguments)
    helics.helicsFederateInfoSetTimeProperty(info, helics.HELICS_PROPERTY_TIME_PERIOD, 1)
    helics.helicsFederateInfoSetFlagOption(info, helics.HELICS_FLAG_UNINTERRUPTIBLE, True)
    helics.helicsFederateInfoSetFlagOption(info, helics.HELICS_FLAG_TERMINATE_ON_ERROR, True)
    helics.helicsFederateInfoSetFlagOption(info, helics.HELICS_FLAG_SINGLE_THREAD_FEDERATE, True)
    me = helics.helicsCreateValueFederate(f"f{place}", info)
    out = helics.helicsFederateRegisterGlobalTypePublication(me, f"out{place}", "int", "")
    source = helics.helicsFederateRegisterSubscription(me, f"out{(place - 1) % size}", "")
    link = ring.Link(steps)
    helics.helicsFederateEnterExecutingMode(me)
    helics.helicsPublicationPublishInteger(out, ring.FIRST)
    for step in range(1, steps + 1):
        assert helics.helicsFederateRequestTime(me, step) == step
        value = link.answer(helics.helicsInputGetInteger(source))
        helics.helicsPublicationPublishInteger(out, value)
    helics.helicsFederateDisconnect(me)
    print(link.rate)


if __name__ == "__main__":
    steps, place, size, core, arguments = sys.argv[1:]
    federate(int(place), int(size), int(steps), core, arguments)
    helics.helicsCloseLibrary()

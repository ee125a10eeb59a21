"""Tactus runs simulators that are separate programs as one simulation.

`Federate`, `Model` and `Function` join a federation, and `run` runs a whole one. The module
`tactus.simpy` puts a SimPy model under federation time, and `tactus.hla` joins HLA executions.
"""

from ._federate import Federate, Function
from ._member import Member
from ._model import Entities, Model
from ._native import Attribute, Context, Input, Output, Promise, Random, Time, Timer, Topic
from ._native import version as __version__
from ._result import Result, load
from ._run import resume, run
from ._types import Error, ErrorCode, Event, Id, Tag
from ._uniformized import UniformizedLink

__all__ = [
    "Attribute",
    "Context",
    "Entities",
    "Error",
    "ErrorCode",
    "Event",
    "Federate",
    "Function",
    "Id",
    "Input",
    "Member",
    "Model",
    "Output",
    "Promise",
    "Random",
    "Result",
    "Tag",
    "Time",
    "Timer",
    "Topic",
    "UniformizedLink",
    "__version__",
    "load",
    "resume",
    "run",
]

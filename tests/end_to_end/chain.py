"""A federation in which a straggler is certain: late → head → tail.

`head` ticks at each second and tells `tail`. `late` stands still at 0.5 s until both have shown
that they ran ahead, and only then sends to `head` for 7.5 s. So `head` must undo its ticks from 8 s
on, and if it takes back what those sent, `tail` must undo its calls too.
"""

STYLES = ["entity", "program", "stdio"]
TICKS = 20
UNDONE = TICKS - 7

# The stage of federates/stage.cpp, for the line protocol.
START = """
    global furthest, out
    furthest, out = 0, open(f"{name}.out", "w", buffering=1)
    state.update(sum=0, next=1)
    return {"rollback": params.get("rollback", True), "next": 1 if params["ticks"] else None}
"""
STEP = """
    global furthest
    twist = params.get("twist") if time == params.get("twist_at", 10) else None
    for value in values:
        state["sum"] = (31 * state["sum"] + value) % 1_000_003
    answer = {"set": {"sum": state["sum"]}, "on_commit": f"{time:g} {state['sum']}"}
    if time == state["next"] <= params["ticks"]:
        heard = state["sum"] if time >= params.get("sensitive_from", 0) else 0
        if params.get("twist") != "stray" or time > furthest:
            answer |= publish("x", state["next"] + heard)
        state["next"] += 1
        answer["next"] = state["next"] if time < params["ticks"] else None
    if furthest < params["mark"] <= time:
        reach(name)
    furthest = max(furthest, time)
    if twist == "throw_if_unfed" and state["sum"] == 0:
        answer["error"] = "it is unfed"
    return answer | {"done": twist == "resign"}
"""
COMMIT = """
    for value in values:
        print(value, file=out)
"""
LATE = """
    if time == 0.5:
        for point in params["after"]:
            after(point)
        return publish("x", params["value"], delay=7)
"""


class Chain:
    """`params` and `keys` are the head's. `late` waits until the stages of `ahead` pass a mark."""

    def __init__(self, lab, style, params=None, ahead=("head", "tail"), value=5, **keys):
        self._lab, self._style = lab, style
        params = {"ticks": TICKS, "mark": TICKS} | (params or {})
        self.stage("head", params, inputs={"in": "late.x"}, **keys)
        self.stage("tail", {"ticks": 0, "mark": params["mark"]}, inputs={"in": "head.x"})
        lab.stdio("late", {"next": 0.5}, LATE, params={"after": list(ahead), "value": value})
        sum_of = "sum({}_stage.sum)" if style == "entity" else "{}.sum"
        lab.federation(measures={name: sum_of.format(name) for name in ("head", "tail")})

    def stage(self, name, params, **keys):
        if self._style == "stdio":
            self._lab.stdio(name, START, STEP, COMMIT, params=params, **keys)
        elif self._style == "fork":
            command = [self._lab.program("fork")]
            self._lab.federate(name, command=command, params=params, rollback="fork", **keys)
        else:
            command = [self._lab.program("stage"), self._style]
            self._lab.federate(name, command=command, params={"mode": "stage"} | params, **keys)

    def reference(self, status=0):
        """Runs under `sequential`, where nobody runs ahead and so `late` must not wait."""
        for name in ("head", "tail"):
            (self._lab.folder / f"{name}.reached").touch()
        result = self._lab.run(sync="sequential", status=status)
        for name in ("head", "tail"):
            (self._lab.folder / f"{name}.reached").unlink()
        return result

    def files(self):
        """What the stages have written on commit in the latest run."""
        return {name: (self._lab.folder / f"{name}.out").read_bytes() for name in ("head", "tail")}

    def check(self, *words, sync="timewarp"):
        """Asserts that a run gives the answer and the files of `sequential`. Returns its result."""
        expected = self.reference().answer, self.files()
        result = self._lab.run(*words, sync=sync)
        assert (result.answer, self.files()) == expected
        return result

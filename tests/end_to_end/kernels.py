"""What the tests of ns-3 and of SystemC share: a probe between a sender and a listener."""

from harness import ROOT, blocks


def surround(lab, kernel, sends=(), inputs=(), hears=("note",), mode="plain", params=None, **keys):
    """`sends` are (topic, time, value). Each of `inputs` reads the topic of its own name."""
    publish = [{"topic": topic, "delay": time, "value": value} for topic, time, value in sends]
    start = {"declare": dict.fromkeys(inputs, ""), "publish": publish}
    lab.stdio("sender", start=start, on_step={})
    keys = {"inputs": {name: f"sender.{name}" for name in inputs}} | keys
    params = {"mode": mode} | (params or {})
    lab.federate("probe", command=[lab.program(kernel)], params=params, **keys)
    lab.stdio("listener", start={}, on_step={}, inputs={name: f"probe.{name}" for name in hears})


def heard(lab):
    """What the listener got, as (time, value)."""
    return [(time, value) for time, _, values in lab.calls("listener") for value in values]


def assert_manual_shows_the_example(page, folder):
    """Each block of code or of a federation file is in the example, but for white space."""

    def flat(text):
        return "".join(text.split())

    for language, file in (("cpp", "example.cpp"), ("toml", "federation.toml")):
        assert blocks(page, language)
        for block in blocks(page, language):
            assert flat(block) in flat((ROOT / "federates" / folder / file).read_text())

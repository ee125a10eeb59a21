"""The project that `tactus new` makes."""

import json

import pytest


def assert_is_right(output):
    """Each federate acts on what the other sent a step before."""
    time, temperature, power, heard, joules = 0, 5.0, 400.0 * 25, 5.0, 0.0
    while temperature < 20:
        time += 10
        joules += 10 * power
        heard, temperature = temperature, temperature + 10 * (power - 80 * (temperature - 5)) / 2e5
        power = 400 * (25 - heard)
    result = json.loads(output.strip().splitlines()[-1])
    assert (result["status"], result["time"]) == ("stopped", time)
    expected = {"temperature": temperature, "kilowatt_hours": joules / 3.6e6}
    assert result["measures"] == pytest.approx(expected, rel=1e-12)

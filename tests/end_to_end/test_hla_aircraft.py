"""The bundled RPR FOM example gives its closed forms, on its own modules and on the whole FOM."""

import os
from math import ceil
from pathlib import Path

import pytest
from harness import bundled, sets, toml

FILE = bundled("aircraft")
SPEEDS = [100, 150, 200, 250]
END = 20_000 // min(SPEEDS)
COVERAGES = [(2000, 6000), (8000, 12_000), (14_000, 18_000)]
MEASURES = {
    "flown": sum(SPEEDS) * END,
    # The fourth flight passes north of every radar.
    "plots": sum(ceil(far / v) - ceil(near / v) for near, far in COVERAGES for v in SPEEDS[:3]),
    # The eastern sector's first update is for the second after the one that crossed.
    "seconds_east": sum(END - 1 - ceil(10_000 / v) for v in SPEEDS),
}


def test_aircraft_pass_the_radars_and_change_owners(lab, sync):
    run = lab.run(file=FILE, sync=sync)
    assert (run.ending, run["measures"]) == (("stopped", END), MEASURES)
    assert "warnings" not in run.json


def test_the_file_passes_check_and_gives_the_right_figures(lab):
    assert "no mistakes" in lab.tactus("check", FILE).wait().stdout
    for value in MEASURES.values():
        assert f"= {value:,}" in FILE.read_text()


def test_the_same_programs_run_on_the_whole_rpr_fom(lab):
    whole = Path(os.environ.get("TACTUS_TEST_DATA", "")) / "fom" / "RPR-FOM2D18.xml"
    if not whole.exists():
        pytest.skip("needs fom/RPR-FOM2D18.xml in TACTUS_TEST_DATA")
    run = lab.run(*sets({"federation.fom": toml([whole.resolve(), "airspace.xml"])}), file=FILE)
    assert (run.ending, run["measures"]) == (("stopped", END), MEASURES)

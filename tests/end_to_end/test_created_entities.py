"""Entities that are created during a run. The model grows a full binary tree."""

import pytest

HEIGHT = 7
NODES = 2 ** (HEIGHT + 1) - 1
TOTALS = {
    "count(node.id > 0)": NODES,
    "sum(node.starts)": NODES,
    "sum(node.pings)": NODES - 1,
    "sum(node.depth)": (HEIGHT - 1) * 2 ** (HEIGHT + 1) + 2,
    "sum(node.size)": HEIGHT * 2 ** (HEIGHT + 1) + 1,
    "max(node.size)": NODES,
    "count(node.depth == max(node.depth))": 2**HEIGHT,
}


def plant(lab, **params):
    lab.native("wood", "entities", "tree", {"height": HEIGHT} | params, lookahead=0.125)


@pytest.mark.parametrize("sync", ["sequential", "lookahead", "null-messages", "timewarp"])
def test_the_totals_of_a_tree_are_the_same_however_it_is_run(lab, sync):
    plant(lab)
    lab.federation(measures={f"m{number}": text for number, text in enumerate(TOTALS)})
    reference = lab.run(sync="sequential")
    assert list(reference["measures"].values()) == list(TOTALS.values())
    assert reference["stats"]["events"] == 3 * NODES - 2
    for count in (1, 3):
        assert lab.run("--set", f"wood.count={count}", sync=sync).answer == reference.answer


def test_a_stop_counts_only_those_born_by_then_though_births_roll_back(lab):
    plant(lab, height=11)
    measures = {"born": "sum(node.starts)", "age": "mean(integral(node.starts))"}
    lab.federation(stop="count(node.id > 0) >= 3000", measures=measures)
    result = lab.run("--set", "wood.count=3", sync="timewarp")
    assert result["measures"]["born"] == 3000
    assert result["stats"]["rolled_back"] > 0
    assert result.answer == lab.run(sync="sequential").answer


def test_a_factory_that_throws_is_an_error_at_the_birth(lab, sync):
    plant(lab, barren=True)
    result = lab.run("--set", "wood.count=3", sync=sync, status=1)
    assert result.says("wood.node[", "nothing grows here")["time"] == 1


def test_only_a_creatable_type_can_be_created(lab):
    plant(lab, creatable=False)
    lab.run(status=1).says("wood.planter[0]", "not declared creatable")

"""How the p-values of single tests make verdicts. The tests' outcomes are scripted here."""

import math
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import groupnet as gn
from groupnet._base.tasks import SERIAL
from groupnet.groups import indexed_group
from groupnet.network import indexed
from groupnet.network.rules import by_colour
from groupnet.stats import fitted, judging, repeated
from groupnet.stats.judging import Judge
from groupnet.stats.nulls import NullModel
from groupnet.stats.pvalues import holm
from groupnet.stats.verdict import PValue

NETWORK = indexed(nx.gnm_random_graph(60, 501, seed=0))  # too large to repeat the search
GROUP, WHOLE = indexed_group(gn.Group([{0: 1, 1: 0}, {2: 3, 3: 2}])), (0, 1, 2, 3)
SETTINGS = SimpleNamespace(max_edits=None)


def sampled(*p_values):
    tests = zip(p_values, holm(np.array(p_values)).tolist(), strict=True)
    sectors = [SimpleNamespace(p_value=p, holm=corrected) for p, corrected in tests]
    return SimpleNamespace(samples=9999, sectors=sectors)


def scripted(degrees, space=None):
    """A judge whose tests give these p-values for the whole and the two sectors."""
    judge = Judge(NullModel(NETWORK, "space" if space else "degrees"), 0.05)

    def of(values):
        return lambda group, searched=True: PValue(
            values[[WHOLE, (0, 1), (2, 3)].index(group.nodes)]
        )

    judge._against_degrees, judge._against_space = of(degrees), of(space or (0, 0, 0))
    return judge


@pytest.mark.parametrize(
    ("degrees", "space", "in_advance", "wanted"),
    [
        ((0.5, 0.01, 0.3), None, (1e-4, 1e-4), (0.01, 0.01, 0.3)),  # one sector proves the whole
        ((0.01, 0.02, 0.02), None, (0.03, 0.4), (0.01, 0.06, 0.4)),  # each must pass as if given
        ((1e-9, 0.3, 1e-9), (1e-9, 0.01, 0.2), (1e-4, 1e-4), (0.2, 0.3, 0.2)),  # one must pass both
        ((1, 0.02, 0.3), (1, 0.01, 0.2), (1e-4, 1e-4), (0.02, 0.02, 0.2)),
    ],
)
def test_after_a_search(degrees, space, in_advance, wanted):
    verdicts = scripted(degrees, space).after_search(GROUP, sampled(*in_advance), None, 0, SERIAL)
    assert [x.p_value for x in verdicts] == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("space", "whole", "wanted"),
    [
        (None, 0.2, (0.2, 0.2, 0.2)),  # no sector is surer than the whole
        ((0.5, 0.002, 0.03), 1e-4, (0.006, 0.006, 0.03)),  # the whole has three chances
        ((1e-4, 0.01, 0.03), 1e-4, (3e-4, 0.02, 0.03)),  # Holm's correction
    ],
)
def test_given_in_advance(space, whole, wanted):
    verdicts = scripted((1, 1, 1), space).of_given(GROUP, GROUP, whole, sampled(2e-4, 2e-4))
    assert [x.p_value for x in verdicts] == pytest.approx(wanted)


def test_a_sector_that_was_not_given_pays_for_its_choice():
    judge, first = scripted((1, 1, 0.7)), GROUP.sectors[0]
    verdicts = judge.of_given(first, GROUP, 0.01, sampled(0.01, 0.001))
    assert [x.p_value for x in verdicts] == [0.01, 0.01, 0.7]


def test_repeated_searches_compare_like_with_like(monkeypatch):
    """Null networks score 1 to 19 as wholes, and 0.1 to 1.9 in their best sector."""
    own = {WHOLE: 99, (0, 1): 99, (2, 3): 0.95}
    monkeypatch.setattr(repeated, "Evidence", lambda _: lambda group, proven: own[group.nodes])
    monkeypatch.setattr(repeated, "_on_null", lambda _, k: np.array([k, k / 10]))
    monkeypatch.setattr(repeated.RepeatedSearch, "scores", lambda *_: np.array([18.5, 1.65]))
    for space, wanted in ((None, (0.1, 0.2, 0.55)), ((0, 0.3, 1e-9), (0.3, 0.3, 0.6))):
        judge = scripted((1, 1, 1), space)
        verdicts = judge.after_search(GROUP, sampled(1e-4, 1e-4), SETTINGS, 19, SERIAL)
        assert [x.p_value for x in verdicts] == pytest.approx(wanted)


def test_a_pairing_must_pass_against_degrees_and_space(monkeypatch):
    judge = Judge(NullModel(NETWORK, "space"), 0.05)
    for degrees, space in ((0.3, 0.01), (0.01, 0.3)):
        monkeypatch.setattr(judging, "degree_p", lambda *_, p=degrees: p)
        judge._space = lambda *_, p=space: p
        assert judge.of_pairing(np.arange(60) ^ 1, by_colour(NETWORK.colour)).p_value == 0.3


def test_a_small_sector_keeps_the_proven_bound_under_space():
    assert Judge(NullModel(NETWORK, "space"), 0.05)._against_degrees(GROUP).bound


@pytest.mark.parametrize(
    ("joint", "gap", "apart", "left"),
    [(45, 0, 0, 45 - 40), (0, 15, 0, 15 - 3 * math.log(30)), (0, 0, 12, 12 - math.log(60 * 3))],
)
def test_each_test_against_space_pays_for_its_own_choice(monkeypatch, joint, gap, apart, left):
    """A class of four among 60 nodes, which takes 40 nats to name."""
    monkeypatch.setattr(fitted, "image_evidence", lambda *_, jointly: joint * jointly)
    monkeypatch.setattr(fitted, "MAX_INFORMED", 0)
    monkeypatch.setattr(fitted, "_NO_MODULE", 1)
    test = fitted.SpaceTest(NullModel(NETWORK, "space").space_fit)
    test._gaps = SimpleNamespace(evidence=lambda _, orbit=None: gap if orbit is None else apart)
    image, orbit = np.r_[1, 2, 3, 0, 4:60], np.r_[0, 0, 0, 0:57]
    assert test(image, orbit, fitted.Selection(40, None)) == pytest.approx(3 * math.exp(-left))


@pytest.mark.parametrize(
    ("pairs", "wanted"),
    [(30, 0.002), (19, 0.3)],  # the group has 30 pairs, and a candidate must share two thirds
)
def test_a_broad_group_may_pass_by_its_candidate_at_twice_the_p_value(pairs, wanted):
    judge, nodes = Judge(NullModel(NETWORK, "space"), 0.05), np.arange(60)
    judge.candidates = [nodes ^ 2, origin := np.where(nodes < 2 * pairs, nodes ^ 1, nodes)]
    judge._space = lambda image, orbit, selection: 0.001 if image is origin else 0.3
    mirror = indexed_group(gn.Group([{v: v ^ 1 for v in range(60)}]))
    assert judge._against_space(mirror, searched=True).value == pytest.approx(wanted)
    assert judge._against_space(mirror, searched=False).value == 0.3

"""Comparisons within a cohort, against nilearn, SciPy, plain least squares and full enumeration."""

import csv
import itertools
import json
import sys

import numpy as np
import pytest
from hypothesis import given, strategies as st
from made_cohorts import (
    antisymmetry_p,
    cohort,
    compared,
    either_side,
    few_synapses,
    patients,
    studied,
    table,
)
from makers import fewer, seeds
from scipy import stats

import groupnet as gn
from groupnet.cli import main
from groupnet.questions.cohort import linear
from groupnet.questions.cohort.design import Design
from groupnet.questions.cohort.directional import step_down_maximum
from groupnet.questions.cohort.effect import adjusted_slope, sen_slope, welch_test
from groupnet.questions.cohort.sides import change_of_sides
from groupnet.questions.cohort.strengths import Strengths

SMALL = patients(0, (5, 5), loss=0.6, size=20, weak=1)


def f_ratios(nuisance, tested, y, weights, samples):
    rng = np.random.default_rng(0)
    blocks = linear.freedman_lane(nuisance, tested, y, weights, samples, rng)
    return np.vstack([linear.f_ratio(squares) for squares in blocks])


def of_pairs(ratios, groups, samples=99):
    """Test log ratios that are given outright."""
    logs = np.stack([ratios / 2, -ratios / 2], axis=2).reshape(len(ratios), -1)
    pairs = [(k, -1 - k) for k in range(ratios.shape[1])]
    design = Design("group", list(range(len(groups))), list(groups), {})
    return change_of_sides(Strengths(logs, pairs), design, samples, 0)


@pytest.fixture(scope="module")
def adjusted():
    return compared(SMALL, covariates=["age", "sex"], samples=999)


def test_freedman_and_lane_agree_with_nilearn():
    permuted_ols = pytest.importorskip("nilearn.mass_univariate").permuted_ols
    rng = np.random.default_rng(0)
    group = np.repeat([0.0, 1.0], 15)
    age = rng.random(30) + group / 2
    site = rng.choice(["x", "y", "z"], 30)
    y = rng.normal(size=(30, 6)) + 3 * age[:, None] + (site == "y")[:, None]
    y[:, 0] += group
    design = Design("group", list(range(30)), list(group), {"age": age, "site": site.tolist()})
    ours = f_ratios(design.nuisance, design.tested, y, np.ones(30), 9999)
    confounds = np.c_[age, site == "y", site == "z"]
    theirs = permuted_ols(group[:, None], y, confounds, n_perm=4999, random_state=0, verbose=0)
    assert ours[0] == pytest.approx(theirs["t"][0] ** 2)
    single_step = (ours.max(axis=1)[:, None] >= ours[0]).mean(axis=0)
    assert single_step == pytest.approx(10 ** -theirs["logp_max_t"][0], abs=0.03)
    assert step_down_maximum(ours, ours[0]).min() == single_step.min()


@fewer(10)
@given(seeds)
def test_f_is_that_of_two_weighted_fits_on_the_animals_present(seed):
    rng = np.random.default_rng(seed)
    nuisance = np.c_[np.ones(14), rng.random(14)]
    tested = rng.random((14, 2))
    weights = rng.lognormal(size=14)
    y = rng.normal(size=(14, 3))
    y[rng.choice(14, 3), 1] = np.nan
    for column, found in zip(y.T, f_ratios(nuisance, tested, y, weights, 1)[0], strict=True):
        root = np.sqrt(weights) * ~np.isnan(column)
        without, within = (
            np.linalg.lstsq(root[:, None] * model, root * np.nan_to_num(column))[1][0]
            for model in (nuisance, np.c_[nuisance, tested])
        )
        assert found == pytest.approx((without - within) / 2 / within * ((root > 0).sum() - 4))


def test_an_adjusted_slope_has_about_the_interval_of_student():
    rng = np.random.default_rng(0)
    x = rng.random(40)
    y = x + rng.normal(size=40)
    size, interval, p = adjusted_slope(np.c_[np.ones(40), x], y, 0.05, rng)
    line = stats.linregress(x, y)
    assert size == pytest.approx(line.slope)
    assert p == pytest.approx(line.pvalue, abs=0.015)
    assert interval[1] - size == pytest.approx(stats.t.ppf(0.975, 38) * line.stderr, rel=0.04)


def test_a_slope_with_covariates_is_for_each_unit_of_the_column():
    matrices, subjects = SMALL
    subjects = subjects | {"age": [300 * age + 20 for age in subjects["age"]]}
    result = compared((matrices, subjects), by="age", covariates="sex")
    model = np.c_[subjects["age"], np.equal(subjects["sex"], "f"), np.ones(10)]
    slope = np.linalg.lstsq(model, [x.fluctuating for x in result.subjects])[0][0]
    assert result.effect.size == pytest.approx(slope)
    assert result.effect.orbits[0].between == (min(subjects["age"]), max(subjects["age"]))


@fewer(10)
@given(seeds, st.integers(2, 9))
def test_welch_s_test_agrees_with_scipy(seed, few):
    second = np.arange(20) < few
    y = np.random.default_rng(seed).normal(size=20) * (1 + 2 * second)
    _, interval, p = welch_test(np.c_[np.ones(20), second], y, second, 0.05)
    expected = stats.ttest_ind(y[second], y[~second], equal_var=False)
    assert (p, *interval) == pytest.approx((expected.pvalue, *expected.confidence_interval()))


@fewer(5)
@given(seeds)
def test_kendall_s_test_counts_all_orders_of_animals_that_tie(seed):
    rng = np.random.default_rng(seed)
    x = np.array([0.0, 1, 1, 2, 3, 4])
    y = rng.integers(3, size=6) / 7
    of_x = np.sign(x[:, None] - x)
    orders = np.array(list(itertools.permutations(y)))
    scores = np.abs((np.sign(orders[:, :, None] - orders[:, None]) * of_x).sum(axis=(1, 2)))
    assert sen_slope(x, y, 0.05, rng)[2] == pytest.approx(np.mean(scores >= scores[0]))


@pytest.mark.parametrize("count", [40, 300])
def test_many_animals_that_tie_get_kendall_s_p_value(count):
    rng = np.random.default_rng(1)
    x = rng.integers(0, 9, count) * 1.0
    y = 1.0 * (x / count**0.5 / 2 + rng.normal(size=count) > 1)
    assert sen_slope(x, y, 0.05, rng)[2] == pytest.approx(stats.kendalltau(x, y).pvalue, abs=0.02)


def test_the_side_that_gains_and_its_gain_follow_from_the_matrices():
    matrices, _ = SMALL
    result = compared(SMALL, samples=999)
    strength = np.array([x.sum(axis=0) + x.sum(axis=1) + 0.5 for x in matrices])
    ratios = strength[:, 10] / strength[:, 0]
    change = result.effect.orbits[0]
    assert (change.nodes, change.gains, change.loses) == ((0, 10), 10, 0)
    assert change.between == ("a", "b")
    assert change.ratios == pytest.approx(ratios)
    assert (change.before, change.after) == pytest.approx(stats.gmean(ratios.reshape(2, 5), axis=1))
    assert max(change.p_value, result.effect.directional_p_value) < 0.05
    assert f"from a to b, 10 gains {change.gain:.0%} on 0" in result.summary


def test_groups_that_are_wholly_apart_get_the_share_of_such_splits():
    ratios = np.array([[0.1, 0.0, 0.2, 5.1, 5.0, 5.3]]).T
    p, (change,) = of_pairs(ratios, "aaabbb", 9999)
    assert (p, change.p_value) == pytest.approx((2 / 20, 2 / 20), abs=0.01)


def test_a_slight_change_in_every_pair_shows_in_the_whole():
    ratios = np.random.default_rng(0).normal(size=(20, 200))
    ratios[10:] += 0.35
    assert of_pairs(ratios, "a" * 10 + "b" * 10)[0] <= 0.02


def test_a_few_noisy_animals_are_no_effect():
    noise = np.random.default_rng(0).normal(size=(40, 32, 30))
    noise[:, :3] *= 3
    assert sum(of_pairs(x, "a" * 3 + "b" * 29, 39)[0] <= 0.05 for x in noise) <= 5


def test_the_group_that_differs_is_named_among_three():
    made = patients(1, (5, 5, 5), loss=0.6, size=20, weak=1)
    change = compared(made).effect.orbits[0]
    assert (change.loses, change.between[1]) == (0, "c")
    assert change.p_value < 0.05


def test_the_member_that_gains_is_named_in_a_rotation():
    animals = cohort(0, 18, 12, order=3, noise="real", density=1)
    for matrix in animals[6:]:
        matrix[6] *= 4
    change = studied(animals, 3, by=list("aaaaaabbbbbb")).effect.orbits[0]
    assert (change.nodes, change.gains) == ((0, 6, 12), 6)
    assert change.p_value < 0.05


def test_a_covariate_takes_away_the_effect_that_it_explains():
    cohorts = [patients(seed, (20, 20), ageing=2, size=20) for seed in range(3)]
    assert max(compared(x).effect.directional_p_value for x in cohorts) < 0.05
    assert (
        np.median([compared(x, covariates="age").effect.directional_p_value for x in cohorts]) > 0.1
    )


def test_unequal_groups_must_pass_welch_s_test_too():
    result = compared(patients(0, (12, 3), spread=1, size=20))
    sizes = [x.fluctuating for x in result.subjects]
    by_welch = stats.ttest_ind(sizes[12:], sizes[:12], equal_var=False).pvalue
    assert result.effect.p_value >= by_welch * (1 - 1e-9)
    assert "Welch (1947)" in result.methods


def test_missing_covariates_and_missing_cells_are_left_out_and_named():
    matrices, subjects = patients(0, (6, 6), size=20)
    for matrix, lost in [(matrices[1], 4), *((x, 5) for x in matrices[6:])]:
        matrix[lost] = matrix[:, lost] = 0
    subjects["age"][0] = None
    result = compared((matrices, subjects), covariates="age")
    counts = {x.nodes[0]: x.subjects for x in result.effect.orbits}
    assert (counts[0], counts[4], 5 in counts) == (11, 10, False)
    assert all(x.ratios[0] is None for x in result.effect.orbits)
    assert "having no age: 1." in str(result)
    assert "have links there: 1 orbit" in str(result)


def test_a_change_is_stated_only_for_the_ages_that_have_the_orbit():
    animals = cohort(0, 20, 8, density=1)
    for matrix in animals[:3]:
        matrix[4] = matrix[:, 4] = 0
    between = {x.nodes[0]: x.between for x in studied(animals).effect.orbits}
    assert (between[0], between[4]) == ((0, 7), (3, 7))


@pytest.mark.parametrize("covariates", [(), "age"])
def test_animals_that_are_all_alike_show_no_change(covariates):
    result = compared(([SMALL[0][0]] * 10, SMALL[1]), covariates=covariates)
    assert (result.effect.p_value, result.effect.directional_p_value) == (1, 1)
    assert result.antisymmetry is None


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"covariates": "age", "by": None}, "name the column to compare"),
        ({"covariates": "weight"}, "no column 'weight'"),
        ({"covariates": "group"}, "named twice"),
        ({"covariates": "ward"}, "cannot be told from"),
        ({"covariates": "species"}, "the same in all"),
        ({"covariates": "tag"}, "too few"),
        ({"covariates": [1.5, 2.5]}, "names of columns"),
        ({"covariates": {"age": range(10)}}, "names of columns"),
        ({"counts": "no"}, "True, False or None"),
    ],
)
def test_bad_covariates_are_refused(options, message):
    more = {"ward": list("xxxxxyyyyy"), "species": ["rat"] * 10, "tag": list("klmnopqrst")}
    with pytest.raises(gn.InputError, match=message):
        compared((SMALL[0], SMALL[1] | more), **options)


def test_the_command_takes_covariates(tmp_path, monkeypatch, capsys, adjusted):
    monkeypatch.chdir(tmp_path)
    matrices, subjects = SMALL
    np.save("stack.npy", np.stack(matrices))
    table(20).to_csv("cells.csv", index=False)
    with open("subjects.csv", "w", newline="") as stream:
        csv.writer(stream).writerows([subjects, *zip(*subjects.values(), strict=True)])
    command = (
        "groupnet study stack.npy --node-table cells.csv --permutation partner --null degrees "
        "--subjects subjects.csv --by group --covariates age,sex --samples 999 --json "
        "--orbit-table orbits.csv"
    )
    monkeypatch.setattr(sys, "argv", command.split())
    with pytest.raises(SystemExit):
        main()
    effect = json.loads(capsys.readouterr().out)["effect"]
    assert effect["directional_p_value"] == adjusted.effect.directional_p_value
    assert [x["p_value"] for x in effect["orbits"]] == [x.p_value for x in adjusted.effect.orbits]
    with open("orbits.csv", encoding="utf-8-sig") as stream:
        gains = {row["gains"]: float(row["gain"]) for row in csv.DictReader(stream)}
    assert gains == pytest.approx({x["gains"]: x["gain"] for x in effect["orbits"]})


def test_a_comparison_is_saved_and_drawn(tmp_path, adjusted):
    gn.save_result(adjusted, tmp_path / "study.json")
    again = gn.load_result(tmp_path / "study.json")
    assert (str(again), again.methods) == (str(adjusted), adjusted.methods)
    assert "Freedman and Lane (1983" in again.methods
    assert again.effect.orbits.to_pandas()["gain"][0] == adjusted.effect.orbits[0].gain
    controls = gn.plot.study(again, "sides").collections[0].get_offsets()
    assert controls[:5, 0].tolist() == list(adjusted.effect.orbits[0].ratios[:5])


def test_antisymmetry_is_named_and_a_difference_between_groups_is_none():
    result = studied(either_side(0, 4, cells=1), samples=1)
    assert (0, 30) in result.antisymmetry.pairs
    assert "signs of antisymmetry in 0/30" in result.summary
    assert "antisymmetry" not in compared(patients(0, loss=0.75, size=20), samples=1).summary


def test_cells_with_few_synapses_do_not_pass_for_antisymmetry():
    found = [antisymmetry_p(few_synapses(seed), seed) <= 0.05 for seed in range(30)]
    assert sum(found) <= 4  # which a level of 5% passes in 98% of such trials


def test_numpy_s_truth_values_mean_what_python_s_do():
    plain, numpy = (compared(SMALL, counts=x, keep_fixed=x, samples=1) for x in (False, np.False_))
    assert gn.to_json(numpy) == gn.to_json(plain)


@pytest.mark.parametrize("scale", [1e-200, 1000, 1e17, 1e200])
def test_counts_are_known_at_any_scale(scale):
    result = studied([x * float(scale) for x in cohort(0, 20, 4, density=1)], samples=1)
    assert result.asymmetry == pytest.approx(studied(cohort(0, 20, 4, density=1)).asymmetry)


def test_an_animal_that_was_not_measured_is_not_counted():
    result = studied([*SMALL[0], np.sign(SMALL[0][0])], samples=1)
    assert "network of 10 animals" in result.summary
    assert "in 10 animals" in result.methods


@pytest.mark.parametrize("alpha", [1e-9, 5e-324])
def test_a_level_that_no_permutation_can_reach_is_named(alpha):
    result = compared(patients(0, (4, 3), size=20), alpha=alpha, covariates="age")
    assert any("can reach the level" in note for note in result.notes)
    assert result.effect.interval is None

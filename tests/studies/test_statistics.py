import numpy as np
import pytest
from scipy import stats

from engine.studies.effect_words import effect_text
from engine.studies.statistics import paired_effect
from engine.words.rounding import HOURS


def pairs(baseline, variant):
    return np.array([baseline, variant], dtype=float).T


def test_one_week_gives_the_interval_of_a_paired_t_test():
    baseline, variant = [100, 140, 90, 120], [104, 143, 96, 123]
    effect = paired_effect([pairs(baseline, variant)])
    expected = stats.ttest_rel(variant, baseline).confidence_interval()
    assert (effect.mean - effect.margin, effect.mean + effect.margin) == pytest.approx(tuple(expected))
    assert (effect.call, effect_text(effect, HOURS)) == ("higher", "+4.0 ± 2.3")


@pytest.mark.parametrize(
    ("baseline", "variant", "text"),
    [
        ([10, 10, 10], [14, 7, 12], "+1.0 ± 9.0 (may be chance)"),
        ([10, 10], [20, 20], "+10.0 (too few runs)"),
        ([10, 11, 12], [10, 11, 12], "0.0"),
        ([0.3, 0.3, 0.3], [0.1 + 0.2] * 3, "0.0"),
        ([10, 10, 10], [9, 9, 9], "−1.0"),
    ],
)
def test_a_difference_is_called_what_it_is(baseline, variant, text):
    assert effect_text(paired_effect([pairs(baseline, variant)]), HOURS) == text


def test_three_seeds_that_agree_on_one_truck_are_not_enough_while_the_count_varies():
    assert not paired_effect([pairs([70, 71, 70], [71, 72, 71])], whole_numbers=True).is_clear
    assert paired_effect([pairs([70, 71, 70, 72], [71, 72, 71, 73])], whole_numbers=True).is_clear


def test_every_week_counts_the_same_however_many_runs_it_has():
    assert paired_effect([pairs([0] * 4, [1] * 4), pairs([0], [3])]).mean == 2


@pytest.mark.parametrize(("weeks", "seeds"), [(1, 3), (3, 2), (5, 1)])
def test_about_one_in_twenty_idle_changes_looks_real(weeks, seeds):
    random = np.random.default_rng(0)
    trials = [[random.normal(1000 * week, 5, (seeds, 2)) for week in range(weeks)] for _ in range(1000)]
    assert 0.03 < np.mean([paired_effect(trial).is_clear for trial in trials]) < 0.07

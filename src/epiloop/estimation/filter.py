"""The filter step that every command runs. A day is: any `intervene`, `advance`, any `observe`.

Afterwards `bank.belief` holds what is known. The dynamics are in `gaussian`, and the signals in
`count_likelihood` and `load_likelihood`.
"""

import math

from epiloop.compiling import kernel, portable
from epiloop.estimation.count_likelihood import count_posterior, count_reading, count_score
from epiloop.estimation.gaussian import condition, level_before, predict, restart
from epiloop.estimation.load_likelihood import load_evidence
from epiloop.estimation.outliers import brace_for, surprise_of
from epiloop.estimation.records import Record
from epiloop.estimation.spans import level_over
from epiloop.estimation.weekdays import learn_weekday
from epiloop.estimation.weights import loosen, merge, reweigh

PRIOR_LOGIT = -5.0
PRIOR_LEVEL_SD = 2.5
PRIOR_GROWTH_SD = 0.065

# A member that has lost sight of the level, in a gap or below detection, returns to the prior on
# growth. Otherwise it would run off along its last trend and be of no use when the signal is back.
_LOST_VARIANCE = 1.5**2
_LOST_DAMPING = 0.9
_LOST_DRIFT = PRIOR_GROWTH_SD * math.sqrt(1.0 - _LOST_DAMPING**2)
_WIDEST_LEVEL_SD = 3.0

_SURVEY_PATIENCE = 7.0  # days until the last sample is overdue
_WASTEWATER_PATIENCE = 14.0
_SIGNAL_KEPT_A_DAY = math.exp(-1.0 / 21.0)


@kernel
def advance(bank: Record) -> None:
    """Begin the next day."""
    belief = bank.belief
    bank.day += 1
    belief.days_in_force += 1.0
    belief.tests = belief.positives = 0.0
    if not bank.started:
        return
    belief.days_since_sample += 1.0
    belief.days_overdue += 1.0
    belief.recent_signal *= _SIGNAL_KEPT_A_DAY
    for member in bank.members[: bank.size]:
        _advance_member(member, bank.response)
    if belief.days_overdue > 0:
        loosen(bank, belief.days_overdue)
    merge(bank)


@portable
def _advance_member(member: Record, response: float) -> None:
    lost = member.var_level > _LOST_VARIANCE
    member.kept_growth = _LOST_DAMPING if lost else member.damping
    drift = _LOST_DRIFT if lost else member.drift
    predict(member, member.kept_growth, drift, member.slow_drift, response)
    member.kept_level = 1.0
    if member.var_level > _WIDEST_LEVEL_SD**2:
        member.kept_level = _WIDEST_LEVEL_SD / math.sqrt(member.var_level)
        member.var_level = _WIDEST_LEVEL_SD**2
        member.cov_level_growth *= member.kept_level
        member.cov_level_pending *= member.kept_level


@kernel
def observe(bank: Record, sample: Record) -> None:
    """Take in one of today's samples."""
    if not bank.started:
        _start(bank, sample)
    signal = _observe_count(bank, sample) if bank.is_survey else _observe_load(bank, sample)
    _note_sample(bank, sample.span, signal)
    reweigh(bank)
    merge(bank)


@portable
def _start(bank: Record, sample: Record) -> None:
    level = PRIOR_LOGIT if bank.is_survey else sample.upper - sample.shift
    for member in bank.members[: bank.size]:
        restart(member, level, PRIOR_LEVEL_SD, PRIOR_GROWTH_SD)
        member.weight = 1.0
    bank.belief.level = level
    bank.belief.days_since_sample = 1.0
    bank.started = True
    merge(bank)


@portable
def _observe_count(bank: Record, sample: Record) -> float:
    belief, sensitivity, specificity = bank.belief, bank.sensitivity, bank.specificity
    unseen = belief.days_since_sample
    shift, shift_variance = sample.shift, 0.0
    if sample.span == 1.0:
        shift += bank.week[bank.day % 7].offset
        shift_variance = bank.week[bank.day % 7].variance

    reading, sharpness = count_reading(sample, sensitivity, specificity)
    for member in bank.members[: bank.size]:
        mean, variance, covariances = level_over(member, sample.span, unseen, bank.response)
        mean += shift
        variance += member.noise**2 / math.sqrt(sample.span) + shift_variance
        guess = reading + (mean - reading) / (1.0 + sharpness * variance)
        member.evidence, centre, spread = count_posterior(
            mean, variance, guess, sample, sensitivity, specificity
        )
        pull, gain = (centre - mean) / variance, (variance - spread) / (variance * variance)
        condition(member, covariances, pull, gain)

    expected, variance = level_before(belief, 0.5 * (sample.span - 1.0))
    score, information = count_score(expected + shift, sample, sensitivity, specificity)
    if sample.span == 1.0 and variance < 1.0 and information > 1e-6:
        precision = information / (1.0 + information * (variance + belief.noise**2))
        reach = 1.0 + 4.0 / math.sqrt(information)  # the straight-line reading fails far out
        error = min(max(score / information, -reach), reach)
        learn_weekday(bank.week, bank.day % 7, error, precision)
    return _count_as_plain_tests(bank, sample, expected + shift, score, information)


@portable
def _count_as_plain_tests(
    bank: Record, sample: Record, expected: float, score: float, information: float
) -> float:
    """Record the perfect single tests that would say as much, and return their positives."""
    tests: float = sample.tests
    positives: float = sample.positives
    if bank.sensitivity < 1.0 or bank.specificity < 1.0 or sample.pool_size != 1.0:
        prevalence = 1.0 / (1.0 + math.exp(-expected))
        tests = information / (prevalence * (1.0 - prevalence))
        positives = min(max(tests * prevalence + score, 0.0), tests, positives)
    bank.belief.tests += tests * math.exp(sample.shift)
    bank.belief.positives += positives
    return positives


@portable
def _observe_load(bank: Record, sample: Record) -> float:
    brace_for(bank, sample)
    sample.surprise = surprise_of(bank.belief, sample)
    # Replicates count as one voice, and one that is unsurprising speaks for the day.
    if bank.belief.days_since_sample > 0 or abs(sample.surprise) < abs(bank.last_surprise):
        bank.last_surprise = sample.surprise
    unseen, noisiness = bank.belief.days_since_sample, math.exp(sample.log_noise)
    for member in bank.members[: bank.size]:
        mean, variance, covariances = level_over(member, sample.span, unseen, bank.response)
        member.evidence, pull, gain = load_evidence(
            mean + sample.shift, variance, member.noise * noisiness, sample.lower, sample.upper
        )
        condition(member, covariances, pull, gain)
    return 1.0 if sample.lower == sample.upper else 0.0


@portable
def _note_sample(bank: Record, span: float, signal: float) -> None:
    belief = bank.belief
    if belief.days_overdue > 7.0:
        # After a long gap the trend has to be learned again; a total speaks for several days.
        belief.days_sampled = min(belief.days_sampled, 0.0 if span == 1.0 else 2.0)
    if belief.days_since_sample > 0:
        belief.days_sampled += 1.0
    belief.days_since_sample = 0.0
    patience = _SURVEY_PATIENCE if bank.is_survey else _WASTEWATER_PATIENCE
    belief.days_overdue = -max(patience, 2.0 * span)
    belief.recent_signal += signal
    belief.total_signal += signal

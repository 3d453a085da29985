"""The paper's rule as its Appendix B runs it: on the true level, and on the raw counts."""

from typing import NamedTuple

import numpy as np

from epiloop.compiling import kernel
from epiloop.control.paper_rule import PaperRule, paper_decision, paper_rule
from epiloop.estimation.records import Record, record_type
from epiloop.settings.world import MOST_DAYS, WorldSettings

# Arrays inside a record are not reference-counted, which would take a third of a run's time.
_COUNTS = record_type([(name, np.float64, (MOST_DAYS,)) for name in ("positives", "tests")])


class Oracle(NamedTuple):
    """The rule and its working memory. Each thread needs its own."""

    rule: PaperRule
    counts: Record


def new_oracle(settings: WorldSettings) -> Oracle:
    rule = paper_rule(settings, settings.capacity)
    if "low_level_step" not in settings.model_fields_set:
        rule = rule._replace(low_level_step=abs(settings.initial_growth))  # as Appendix B has it
    return Oracle(rule, np.empty(1, _COUNTS)[0])


@kernel
def consult(oracle: Oracle, today: Record, now: int, since: int, result_delay: int) -> None:
    """Write today's decision. The last measure has been in force from the day `since`."""
    positives, tests = oracle.counts.positives, oracle.counts.tests
    positives[now], tests[now] = today.positives, today.tests
    known = max(since, now + 1 - result_delay)
    decision = paper_decision(today.level, positives[since:known], tests[since:known], oracle.rule)
    today.action, today.aimed, today.trigger, today.estimate, today.estimate_sd = decision

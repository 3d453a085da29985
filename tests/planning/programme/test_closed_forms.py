import pytest

from epiloop.planning.programme.closed_forms import closed_forms
from epiloop.settings.plan import PlanSettings


def formula(capacity=0.0028, budget=None, **options):
    return closed_forms(PlanSettings.checked(options), capacity, budget)


def test_the_values_for_switzerland():
    found = formula(budget=15_000)
    assert found.working_level == pytest.approx(0.0007)
    assert found.level_without_testing == pytest.approx(0.00014)
    assert round(found.lockdown_days_saved) == 23
    assert found.tests_per_day == 7721
    assert found.detection_days == pytest.approx(11.1, abs=0.05)
    assert found.settling_constant == pytest.approx(0.812, abs=0.001)
    assert found.mass_testing_per_day == 1_416_667
    fast = formula(budget=15_000, initial_growth=0.23, alpha=1)
    assert fast.detection_days == pytest.approx(3.07, abs=0.005)


def test_the_fewest_tests_detect_growth_just_at_capacity():
    assert formula(specificity=0.99).rise_until_detection == pytest.approx(4, rel=1e-3)


def test_regions_and_partial_mass_testing_follow_the_budget():
    found = formula(budget=850_000, result_delay=1)
    assert found.regions_told_apart == 110
    assert found.mass_testing_per_day == 1_700_000
    assert found.growth_with_mass_testing == pytest.approx(0.23 / 2)


def test_a_campus_is_never_told_to_test_more_than_everybody():
    found = formula(capacity=0.0005, population=20_000, result_delay=5.5)
    assert (found.tests_per_day, found.limited_by_population) == (20_000, True)
    assert found.regions_told_apart == 0
    assert found.mass_testing_per_day is None


@pytest.mark.parametrize(("reproduction", "holds"), [(None, None), (3, True), (4, False)])
def test_contact_tracing(reproduction, holds):
    assert formula(reproduction_number=reproduction).contact_tracing_holds is holds


def test_wild_measures_never_settle():
    found = formula(effect_certainty=0.1)
    assert found.interventions_to_settle is found.days_to_settle is None

import pytest

import epiloop

QUICK = ("simulate", "--runs", 20, "--days", 30)


def test_json_has_the_promised_fields_and_is_what_python_returns(cli):
    result = cli(*QUICK, "--tests-per-day", 5000, "--seed", 3, "--json").json
    assert 0 <= result["overflow_probability"] <= 1
    costs = "first_interval health_cost economic_cost excess_restriction interventions"
    assert all(result[name].keys() == {"mean", "sd"} for name in costs.split())
    assert result == epiloop.simulate(runs=20, days=30, tests_per_day=5000, seed=3).to_dict()


def test_a_policy_does_the_same_beside_others_as_alone(cli):
    both = cli(*QUICK, "--policy", "symptomatic", "--policy", "paper,risk", "--json").json
    assert [policy["policy"] for policy in both["policies"]] == ["symptomatic", "paper", "risk"]
    assert both["policies"][2:] == cli(*QUICK, "--json").json["policies"]


def test_the_table_has_a_column_a_policy_with_monte_carlo_errors(cli):
    lines = cli(*QUICK, "--policy", "risk,paper-oracle").out.splitlines()
    assert ["risk", "paper-oracle"] in [line.split() for line in lines]
    assert next(line for line in lines if line.startswith("Mean prevalence")).count("±") == 2


def test_steering_by_wastewater_tells_its_worth_in_swabs(cli):
    finished = cli(*QUICK, "--signal", "wastewater", "--samples-per-week", 7)
    assert "7 wastewater samples a week" in " ".join(finished.out.split())
    assert "it would be worth 5,700" in " ".join(finished.out.split())  # 1 / (0.5² × 0.0007)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            "--effect-certainty 1.5",
            "--effect-certainty is 1.5, but it must be above 0 and at most 1",
        ),
        ("--effect-certainty 0", "above 0 and at most 1"),
        ("--tests-per-day 0", "--tests-per-day is 0, but it must be at least 1"),
        ("--kappa-minus 0.02", "--kappa-minus is 0.02, but it must be at most --kappa-plus"),
        ("--capacity 28", "above 0 and below 1"),
        ("--initial-growth nan", "--initial-growth"),
        ("--until-settled", "--days or --until-settled, not both"),
        ("--policy best", "--policy"),
        ("--low-level 4", "below --high-level"),
        ("--open-below 0.5", "at most --lock-above"),
        ("--shortest-symptom-delay 15", "at most --longest-symptom-delay"),
        ("--sensitivity 0.5 --specificity 0.5", "no better than chance"),
        ("--signal wastewater --policy paper-oracle", "cannot steer by --signal wastewater"),
    ],
)
def test_impossible_settings_are_refused_by_name(cli, options, message):
    finished = cli(*QUICK, *options.split())
    assert (finished.code, finished.out) == (2, "")
    assert message in " ".join(finished.err.replace("'", "").split())


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ({"alpha": 2}, "--alpha had no effect without --policy paper."),
        ({"risk": 0.2, "policy": "paper"}, "--risk had no effect without --policy risk."),
        ({"lock_above": 0.5}, "--lock-above had no effect without --policy symptomatic."),
        ({"shedding_lag": 3}, "--shedding-lag had no effect without --signal wastewater."),
        ({"initial_level": 0.01}, "every run counts as overflowing"),
        ({"until_settled": True, "longest_run": 5}, "2 runs of 2 had not settled by day 5"),
    ],
)
def test_warns_of_what_would_mislead(options, warning):
    (found,) = epiloop.simulate(runs=2, **options).warnings
    assert warning in found


@pytest.mark.parametrize(
    "options",
    [
        "--tests-per-day 1",
        "--tests-per-day 1000000000 --initial-growth 1",
        "--initial-growth -1 --growth-floor -1 --days 3650",
        "--lockdown-days 365 --lockdown-growth -1",
        "--lockdown-days 0 --result-delay 30 --days 2",
        "--effect-certainty 0.001 --influx 0.5 --day-noise 2",
        "--capacity 0.99 --growth-drift 0.2",
    ],
)
def test_extreme_worlds_give_numbers(cli, options):
    every_policy = ("--policy", "risk,paper,paper-oracle,symptomatic")
    result = cli("simulate", "--runs", 2, *every_policy, *options.split(), "--json").json
    assert all(0 < policy["mean_prevalence"]["mean"] <= 1 for policy in result["policies"])


@pytest.mark.parametrize("choice", [{"run": 2}, {"run": -1}, {"policy": "paper"}])
def test_only_a_run_that_was_made_can_be_traced(choice):
    with pytest.raises(epiloop.SettingError, match=next(iter(choice))):
        epiloop.simulate(runs=2).trace(**choice)

"""The chance of passing capacity against the tests a day."""

from typing import TYPE_CHECKING, Any

import altair as alt

from epiloop.reporting.charts.palette import DASHES, GREY, INK
from epiloop.reporting.charts.simulate import POLICY_COLOURS
from epiloop.reporting.charts.theme import Chart, channel, inline
from epiloop.reporting.wording.plan import risk_text
from epiloop.reporting.wording.quantities import exact_percent

if TYPE_CHECKING:
    from epiloop.planning.programme.plan import Programme
    from epiloop.planning.programme.trials import Trial

_POLICIES = ("risk", "paper")
_RISK_TICKS = (0, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 1)


def risk_chart(plan: "Programme") -> Chart:
    rows = [_row(trial) for trial in _telling(plan)]
    rates = [row["tests"] for row in rows] + ([plan.budget.tests_per_day] if plan.budget else [])
    x = _tests_x(min(rates), max(rates))
    # A square-root scale shows both zero and the small risks that matter.
    y = alt.Y(
        "risk:Q",
        title="Chance of passing capacity",
        scale={"type": "sqrt", "domain": [0, 1]},
        axis={"format": ".0%", "values": list(_RISK_TICKS), "tickCount": len(_RISK_TICKS)},
    )
    colour = channel("policy", _POLICIES, [POLICY_COLOURS[name] for name in _POLICIES])
    dash = channel("policy", _POLICIES, DASHES)
    curve = alt.Chart(inline(rows)).encode(x=x, color=colour)
    tips = ["policy:N", alt.Tooltip("tests:Q", title="Tests a day", format=","), "runs:Q"]
    tips.append(alt.Tooltip("words:N", title="Passes capacity"))
    accepted = alt.Chart(inline([{"risk": plan.risk}])).encode(y=y)
    label = f"Accepted: {exact_percent(plan.risk)}"
    layers = [
        curve.mark_area(opacity=0.15).encode(
            y=alt.Y("lower:Q", stack=None, title="Chance of passing capacity"),
            y2="upper:Q",
            color=colour | {"legend": None},
        ),
        curve.mark_line(strokeWidth=2).encode(y=y, strokeDash=dash),
        curve.mark_circle(size=28, opacity=1).encode(
            y=y, tooltip=tips, color=colour | {"legend": None}
        ),
        accepted.mark_rule(strokeDash=[5, 4], color=INK),
        accepted.mark_text(text=label, align="left", baseline="top", dx=4, dy=4, x=0),
        *_marks(plan, x, min(rates), max(rates)),
    ]
    chart: Chart = alt.layer(*layers).resolve_scale(color="independent", strokeDash="independent")
    return chart


def _telling(plan: "Programme") -> list["Trial"]:
    """The trials up to the first rate from which on nothing more happens."""
    too_risky = [t.tests_per_day for t in plan.curve if t.overflow_probability > plan.risk]
    budget = plan.budget.tests_per_day if plan.budget else 0
    last = max(*too_risky, plan.simulated.checked_tests_per_day, plan.formula.tests_per_day, budget)
    others = (t.tests_per_day for t in plan.curve if t.policy != plan.simulated.policy)
    end = min((rate for rate in others if rate > last), default=last)
    return [trial for trial in plan.curve if trial.tests_per_day <= end]


def _marks(plan: "Programme", x: alt.X, low: int, high: int) -> list[alt.Chart]:
    """Upright lines, whose labels stand at different heights so that they never collide."""
    rates = {
        "Plan": plan.simulated.tests_per_day,
        "Budget": plan.budget.tests_per_day if plan.budget else None,
        "Formula": None if plan.formula.limited_by_population else plan.formula.tests_per_day,
    }
    shown = [(r, n) for n, r in rates.items() if r and (n != "Formula" or low <= r <= high)]
    on_left = any(rate > low**0.3 * high**0.7 for rate, _ in shown)
    marks = []
    # Each label stands above the lines that it would otherwise cross.
    for place, (rate, name) in enumerate(sorted(shown, reverse=not on_left)):
        base = alt.Chart(inline([{"tests": rate}])).encode(x=x)
        height = -8 - 15 * place
        is_plan = name == "Plan"
        marks += [
            base.mark_rule(
                color=INK if is_plan else GREY, strokeWidth=1 + is_plan, y=height - 6, y2="height"
            ),
            base.mark_text(
                text=f"{name}: {rate:,}",
                align="right" if on_left else "left",
                dx=-5 if on_left else 5,
                y=height,
                fontWeight="bold" if is_plan else "normal",
            ),
        ]
    return marks


def _tests_x(lowest: int, highest: int) -> alt.X:
    digits = (1,) if highest > 300 * lowest else (1, 3)
    ticks = [digit * 10**power for power in range(11) for digit in digits]
    return alt.X(
        "tests:Q",
        title="Random tests a day",
        scale={"type": "log", "domain": [lowest, highest], "nice": False},
        axis={"format": ",", "values": [tick for tick in ticks if lowest <= tick <= highest]},
    )


def _row(trial: "Trial") -> dict[str, Any]:
    return {
        "policy": trial.policy,
        "tests": trial.tests_per_day,
        "risk": trial.overflow_probability,
        "lower": trial.overflow_interval.lower,
        "upper": trial.overflow_interval.upper,
        "runs": trial.runs,
        "words": risk_text(trial),
    }

"""A backtest in words and rows, the same in the terminal and on the page."""

from collections.abc import Sequence
from statistics import median

from epiloop.evaluation.alarms import REVERSAL_DAYS, Crossing, Spell
from epiloop.evaluation.backtest import RegionBacktest, Replay
from epiloop.evaluation.contest import EPILOOP, Contest
from epiloop.reporting.wording.quantities import amount, place, short_date
from epiloop.words import counted, date_text, listed

Rows = tuple[list[str], list[list[str]]]
"""Headers and rows."""


def headline(replay: Replay) -> str:
    return f"{alarm_verdict(replay)} {forecast_verdict(replay)}"


def basis(replay: Replay) -> str:
    capacity = replay.capacity and amount(replay.capacity, replay.is_prevalence)
    return (
        f"Replayed from {date_text(replay.from_)} to {date_text(replay.as_of)}; "
        f"{f'capacity {capacity}' if capacity else 'no capacity given'}; policy '{replay.policy}'."
    )


def alarm_verdict(replay: Replay) -> str:
    whole = replay.regions[0]
    false = f"{whole.false_alarms:,} of {counted(whole.alarms, 'alarm')} proved false"
    if replay.capacity is None or not whole.crossings:
        alarms = false if whole.alarms else "the advice was never to tighten"
        if replay.capacity is None:
            return f"By growth alone, {alarms}."
        level = "began above capacity" if whole.began_above else "stayed below capacity"
        return f"The level {level}, so there was no crossing to warn of; {alarms}."
    leads = leads_of(whole)
    times = {1: "once", 2: "twice"}.get(len(whole.crossings), f"{len(whole.crossings):,} times")
    if not leads:
        return f"Capacity was passed {times}, and no warning came in time."
    ahead = counted(max(leads), "day")
    ahead = ahead if min(leads) == max(leads) else f"{min(leads)} to {ahead}"
    share = "" if len(leads) == len(whole.crossings) else f" for {len(leads):,} of those"
    return f"Capacity was passed {times}, and the warning came {ahead} ahead{share}; {false}."


def forecast_verdict(replay: Replay) -> str:
    """On the nearest horizon, with any win of a baseline."""
    contests = contests_of(replay)
    if not contests:
        return "No forecast could be scored."
    scope, first = contests[0]
    ours, *rivals = first.models
    rival = min(rivals, key=lambda model: model.interval_score)
    ratio = ours.interval_score / max(rival.interval_score, 1e-12)
    where = f"{counted(first.horizon, 'day')} ahead" + f" for {scope}" * (len(replay.regions) > 2)
    if first.winner != EPILOOP:
        return f"A baseline wins: {where}, '{rival.model}' beat epiloop by {_share(1 - 1 / ratio)}."
    return f"Forecasting {where}, epiloop beat the better baseline by {_share(1 - ratio)}."


def baseline_wins(replay: Replay) -> list[str]:
    """Every place and horizon where a baseline did better, by either score."""
    sentences = []
    for scope, contest in contests_of(replay):
        closest = min(contest.models, key=lambda model: model.error).model
        where = f"for {scope}, {counted(contest.horizon, 'day')} ahead"
        if contest.winner != EPILOOP:
            sentences.append(f"'{contest.winner}' wins {where}.")
        elif closest != EPILOOP:
            sentences.append(f"'{closest}' has the closer median {where}, but the worse intervals.")
    parts = replay.regions[1:] if len(replay.regions) > 2 else ()
    if lost := [p.region for p in parts if p.forecasts and p.forecasts[0].winner != EPILOOP]:
        among = f"{len(lost):,} of {counted(len(parts), place(replay._observations))}"
        sentences.append(f"A baseline wins in {among}: {listed(lost)}.")
    return sentences


def contests_of(replay: Replay) -> list[tuple[str, Contest]]:
    whole = [("All", contest) for contest in replay.regions[0].forecasts]
    return whole + [
        (f"the {place(replay._observations)}s", contest) for contest in replay.regional_forecasts
    ]


def leads_of(record: RegionBacktest) -> list[int]:
    """Those of the warnings that came in time."""
    return [c.lead_days for c in record.crossings if c.lead_days is not None and c.lead_days > 0]


def score_rows(replay: Replay) -> Rows:
    error = "Deviance" if replay.signal == "survey" else "Log error"
    headers = ["Forecast of", "Method", "Interval score", error, "In 50%", "In 90%", "Samples"]
    rows = [
        [
            f"{scope[0].upper()}{scope[1:]}, {counted(contest.horizon, 'day')}",
            model.model + " (best)" * (model.model == contest.winner),
            f"{model.interval_score:.3f}",
            f"{model.error:,.2f}",
            f"{model.coverage_50:.0%}",
            f"{model.coverage_90:.0%}",
            f"{contest.samples:,}",
        ]
        for scope, contest in contests_of(replay)
        for model in contest.models
    ]
    return headers, rows


def region_rows(replay: Replay) -> Rows:
    headers = [
        place(replay._observations).capitalize(),
        "Warned in time",
        "Days ahead",
        "Alarms",
        "False",
    ]
    headers += ["Reversals", "Best forecast"]
    rows = [
        [
            record.region,
            f"{len(leads_of(record))} of {len(record.crossings)}" if record.crossings else "",
            f"{median(leads):.0f}" if (leads := leads_of(record)) else "",
            *map(str, (record.alarms, record.false_alarms, record.reversals)),
            record.forecasts[0].winner if record.forecasts else "not scored",
        ]
        for record in shown_regions(replay)
    ]
    kept = [index for index in range(len(headers)) if replay.capacity or index not in (1, 2)]
    return [headers[index] for index in kept], [[row[index] for index in kept] for row in rows]


def shown_regions(replay: Replay) -> Sequence[RegionBacktest]:
    """A lone region is `All` again."""
    return replay.regions if len(replay.regions) > 2 else replay.regions[:1]


def spell_rows(spells: Sequence[Spell]) -> Rows:
    rows = [
        [
            short_date(spell.first),
            short_date(spell.last),
            spell.action,
            ", ".join(filter(None, [spell.outcome, "a reversal" * spell.is_reversal])),
        ]
        for spell in spells
    ]
    return ["From", "To", "Advice", "With hindsight"], rows


def crossing_text(crossing: Crossing) -> str:
    day = date_text(crossing.passed)
    passed = f"Passed around {day}, in a gap in the data" if crossing.in_gap else f"Passed on {day}"
    if crossing.warned is None or crossing.lead_days is None:
        return f"{passed}: never warned of."
    days = counted(abs(crossing.lead_days), "day")
    when = f"{days} ahead" if crossing.lead_days > 0 else f"{days} late"
    return f"{passed}: warned {when if crossing.lead_days else 'only on the day'}."


def alarm_legend(replay: Replay) -> str:
    proof = (
        f"capacity was not passed within {counted(replay.look_ahead, 'day')} of its end"
        if replay.capacity and replay.policy == "risk"
        else "hindsight shows no growth above the threshold"
    )
    return (
        f"An alarm is a spell of advice to tighten. It is false if {proof}, and no measure "
        f"followed it. A reversal is the opposite advice within {REVERSAL_DAYS} days."
    )


SCORE_LEGEND = (
    "Forecasts are scored against the samples taken later: the interval score judges the whole "
    "range, and the next column the median. Lower is better. "
    "'In 50%' and 'In 90%' say how many samples fell in those intervals."
)


def _share(fraction: float) -> str:
    return f"{fraction:.0%}" if fraction >= 0.01 else "under 1%"

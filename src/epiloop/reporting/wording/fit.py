"""A window fit in words, for the terminal and the page."""

from epiloop.estimation.window_fit import RegionFit, WindowFit
from epiloop.words import date_text, growth_text

_METHODS = {"ml": "maximum likelihood", "split-half": "the paper's split-half estimator"}


def fit_headline(fit: WindowFit) -> str:
    window = f"From {date_text(fit.from_)} to {date_text(fit.to)}"
    whole = fit.regions[0]
    if whole.growth is None:
        return f"{window} the data cannot tell the growth."
    return f"{window} growth was {growth_text(whole.growth.median)} a day: {whole.pace}."


def fit_basis(fit: WindowFit) -> str:
    return f"Constant growth, fitted by {_METHODS[fit.method]}. Ranges are 95% intervals."


def fit_table(fit: WindowFit) -> tuple[list[str], list[list[str]]]:
    has_r = any(region.r for region in fit.regions)
    headers = ["Region", "Growth a day", *["R"] * has_r, "Pace", "Days sampled"]
    return headers, [_row(region, has_r) for region in fit.regions]


def _row(fit: RegionFit, has_r: bool) -> list[str]:
    growth = fit.growth and "{} ({} to {})".format(*map(growth_text, vars(fit.growth).values()))
    r = fit.r and f"{fit.r.median:.2f} ({fit.r.lower:.2f} to {fit.r.upper:.2f})"
    return [
        fit.region,
        growth or "unknown",
        *[r or "unknown"] * has_r,
        fit.pace or "",
        str(fit.days_sampled),
    ]

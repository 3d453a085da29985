"""Writing and opening the advice report, beside the same advice with no report.

Run as: python -m benchmarks.report
"""

import tempfile
import time
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl
from playwright.sync_api import sync_playwright

from benchmarks.timing import command_cost
from tests.conftest import REAL_DATA
from tests.reporting.browser import Browser, chromium_path

REGIONS, DAYS, REPEATS = 300, 730, 3


def simulated_survey() -> pl.DataFrame:
    random = np.random.default_rng(1)
    day, region = np.divmod(np.arange(DAYS * REGIONS), REGIONS)
    level = 0.004 * np.exp(1.2 * np.sin(day / 45 + random.normal(0, 0.5, REGIONS)[region]))
    tests = random.integers(500, 5000, len(day))
    return pl.DataFrame(
        {
            "date": np.datetime64(date(2023, 1, 1)) + day,
            "region": [f"District {number}" for number in region],
            "tests": tests,
            "positives": random.binomial(tests, level),
        }
    )


def browser_seconds(report: Path) -> tuple[float, float, float]:
    """The best times until all is drawn (wall, and the page's CPU), and to switch region."""
    runs = []
    with sync_playwright() as playwright:
        browser = Browser(playwright.chromium.launch(executable_path=chromium_path()))
        for _ in range(REPEATS):
            tab = browser.open(report)
            opened = tab.page.evaluate("performance.now()") / 1000
            session = tab.page.context.new_cdp_session(tab.page)
            session.send("Performance.enable")
            metrics = {
                m["name"]: m["value"] for m in session.send("Performance.getMetrics")["metrics"]
            }
            start = time.perf_counter()
            tab.page.select_option("#region", index=2)
            tab.wait()
            runs.append((opened, metrics["ProcessTime"], time.perf_counter() - start))
            tab.check()
    opened, cpu, switched = map(min, zip(*runs, strict=True))
    return opened, cpu, switched


def measure(name: str, report: Path, *arguments: object) -> None:
    plain = command_cost("advise", *arguments)
    reported = command_cost("advise", *arguments, "--report", report)
    opened, cpu, switched = browser_seconds(report)
    cells = [
        name,
        str(plain),
        str(reported),
        f"{report.stat().st_size / 1e6:.1f} MB",
        f"{opened:.1f} s ({cpu:.1f} s)",
        f"{switched:.1f} s",
    ]
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    print("| Data | No report | With report | Size | Opens in (CPU) | Next region |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        report, survey = Path(folder, "report.html"), Path(folder, "survey.csv")
        if (england := REAL_DATA / "react1").is_dir():
            files = ["--populations", england / "populations.csv"]
            files += ["--interventions", england / "measures.csv"]
            measure("England, REACT-1", report, england / "daily.csv", "--capacity", "2%", *files)
        simulated_survey().write_csv(survey)
        measure(f"{REGIONS} simulated regions, {DAYS} days", report, survey, "--capacity", "2%")


if __name__ == "__main__":
    main()

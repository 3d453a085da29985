"""Reading two million simulated rows, beside a bare Polars read of the same file.

Run as: python -m benchmarks.reading
"""

import gzip
import json
import subprocess
import sys
import tempfile
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl

ROWS = 2_000_000
REGIONS, DAYS = 250, 1000

# Each read has a process of its own, so that its peak memory is its own.
_MEASURE = """
import json, re, sys, time
import polars as pl
from epiloop.errors import EpiloopError
from epiloop.settings.reading import ReadingSettings
from epiloop.surveillance.reader import read_observations

reader, path, separator = sys.argv[1:]
wall, cpu, outcome = time.perf_counter(), time.process_time(), "read"
try:
    if reader == "epiloop":
        read_observations(path, ReadingSettings())
    elif path.endswith(".parquet"):
        pl.read_parquet(path)
    else:
        pl.read_csv(path, separator=separator, infer_schema=False)
except EpiloopError:
    outcome = "refused"
peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
print(json.dumps([time.perf_counter() - wall, time.process_time() - cpu, peak, outcome]))
"""


def simulated_rows() -> pl.DataFrame:
    random = np.random.default_rng(1)
    index = np.arange(ROWS)
    tests = random.integers(200, 20_000, ROWS)
    value = random.lognormal(8, 1.5, ROWS).round(1)
    return pl.DataFrame(
        {
            "date": np.datetime64(date(2021, 1, 1)) + index // (ROWS // DAYS),
            "region": pl.Series([f"District {n}" for n in range(REGIONS)]).gather(index % REGIONS),
            "age_group": index // REGIONS % (ROWS // DAYS // REGIONS),
            "tests": tests,
            "positives": random.binomial(tests, 0.004),
            "value": np.where(value < 500, 0, value),
            "result": pl.Series(["negative", "positive"]).gather(random.binomial(1, 0.01, ROWS)),
        }
    )


def write_files(folder: Path) -> list[tuple[str, Path, str]]:
    rows = simulated_rows()
    survey = rows.drop("value", "result")
    survey.write_csv(folder / "survey.csv")
    survey.write_parquet(folder / "survey.parquet")
    text = (folder / "survey.csv").read_bytes()
    (folder / "survey.csv.gz").write_bytes(gzip.compress(text, compresslevel=1))
    (folder / "long.csv").write_bytes(text * 3)
    survey.with_columns(
        pl.col("date").dt.strftime("%d.%m.%Y"),
        pl.col("tests").cast(pl.String).str.replace(r"(\d)(\d{3})$", "${1}'${2}"),
    ).write_csv(folder / "swiss.csv", separator=";", line_terminator="\r\n", quote_style="always")
    rows.select("date", "region", "result").write_csv(folder / "people.csv")
    rows.select("date", site="region", value="value").write_csv(folder / "wastewater.csv")
    return [
        ("survey, CSV", folder / "survey.csv", ","),
        ("survey, gzip", folder / "survey.csv.gz", ","),
        ("survey, Parquet", folder / "survey.parquet", ","),
        ("survey, Swiss export", folder / "swiss.csv", ";"),
        ("a row a person", folder / "people.csv", ","),
        ("wastewater", folder / "wastewater.csv", ","),
        ("six million rows", folder / "long.csv", ","),
    ]


def measure(reader: str, path: Path, separator: str) -> str:
    command = [sys.executable, "-c", _MEASURE, reader, str(path), separator]
    wall, cpu, peak, outcome = json.loads(subprocess.check_output(command))
    return f"{wall:5.2f} s {cpu:5.2f} s CPU {peak:5.0f} MB {outcome:8}"


def main() -> None:
    print(f"{ROWS:,} simulated rows. Target: 3 s and 1 GB. Peak memory is read from Linux's /proc.")
    print(f"{'':22}{'epiloop':38}Polars alone, no checks")
    with tempfile.TemporaryDirectory() as folder:
        for name, path, separator in write_files(Path(folder)):
            figures = [measure(reader, path, separator) for reader in ("epiloop", "polars")]
            print(f"{name:22}{'  '.join(figures)}", flush=True)


if __name__ == "__main__":
    main()

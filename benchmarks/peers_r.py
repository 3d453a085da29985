"""Running the peers that are written in R."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import polars as pl

PACKAGES = ("r-cran-epiestim", "r-cran-mgcv")


def _is_installed() -> bool:
    check = ["Rscript", "-e", "library(EpiEstim); library(mgcv)"]
    return (
        bool(shutil.which("Rscript")) and not subprocess.run(check, capture_output=True).returncode
    )


def install_r() -> None:
    """Install Debian's packages, if R or either library is missing."""
    if _is_installed():
        return
    if shutil.which("apt-get"):
        print(f"Installing {' and '.join(PACKAGES)}.", file=sys.stderr)
        apt = [*(["sudo"] if os.geteuid() and shutil.which("sudo") else []), "apt-get"]
        subprocess.run([*apt, "update", "-qq"])
        subprocess.run([*apt, "install", "-y", "-qq", "--no-install-recommends", *PACKAGES])
    if not _is_installed():
        sys.exit(
            "This benchmark needs R with EpiEstim and mgcv. "
            f"On Debian or Ubuntu, as root: apt-get install {' '.join(PACKAGES)}"
        )


def run_r(task: str, surveys: pl.DataFrame) -> pl.DataFrame:
    with tempfile.TemporaryDirectory() as folder:
        given, results = Path(folder, "series.csv"), Path(folder, "results.csv")
        surveys.write_csv(given)
        script = Path(__file__).with_name("peers.R")
        environment = os.environ | {
            "OPENBLAS_NUM_THREADS": "1",
            "OMP_NUM_THREADS": "1",
            "TZ": "UTC",
        }
        subprocess.run(["Rscript", script, task, given, results], check=True, env=environment)
        return pl.read_csv(results, null_values="NA", infer_schema_length=None)

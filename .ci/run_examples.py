"""Run the manual's `sh` and `python` blocks: each page in order, in a folder of its own.

The folder starts with the files of `epiloop demo --examples`. Name pages to run only those.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import epiloop

ROOT = Path(__file__).resolve().parents[1]
BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def run_page(page):
    """The number of blocks run. A page's Python blocks share their names."""
    blocks = BLOCK.findall(page.read_text())
    names = {}
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        epiloop.demo(examples=folder)
        for language, code in blocks:
            if language == "python":
                exec(compile(code, str(page), "exec"), names)
            else:
                subprocess.run(["bash", "-euo", "pipefail", "-c", code], check=True)
        os.chdir(ROOT)
    return len(blocks)


if __name__ == "__main__":
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    pages = [Path(name).resolve() for name in sys.argv[1:]]
    for page in pages or [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        started = time.monotonic()
        count = run_page(page)
        print(f"{page.name}: {count} blocks ran in {time.monotonic() - started:.0f} s", flush=True)

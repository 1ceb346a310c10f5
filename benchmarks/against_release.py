"""rfzones.evaluate beside that of the first release, which git supplies. They take turns."""

import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.kernel import CURTAIN, POINTS
from benchmarks.measure import table

RELEASE, ROOT = "05e0b68", Path(__file__).parents[1]
# It times one call for each line that it is sent.
_TIMER = f"""
import logging, sys, time, numpy, rfzones
logging.disable()
at_m = numpy.random.default_rng(0).uniform([-1000, 1], [1000, 2000], ({POINTS}, 2)).T.copy()
sites = {{m: rfzones.load_site("curtain.toml", method=m) for m in ("standard", "full")}}
for line in sys.stdin:
    started = time.perf_counter()
    rfzones.evaluate(sites[line.strip()], *at_m)
    print(time.perf_counter() - started, flush=True)
"""


def _seconds(timer: subprocess.Popen, method: str) -> float:
    print(method, file=timer.stdin, flush=True)
    return float(timer.stdout.readline())


def main() -> None:
    rows = []
    with TemporaryDirectory() as name, ExitStack() as stack:
        archive = subprocess.check_output(["git", "archive", RELEASE, "src"], cwd=ROOT)
        subprocess.run(["tar", "x"], input=archive, cwd=name, check=True)
        Path(name, "curtain.toml").write_text(CURTAIN)
        piped = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": name}
        timers = [
            stack.enter_context(subprocess.Popen([sys.executable, "-c", _TIMER], env=env, **piped))
            for env in (os.environ | {"PYTHONPATH": str(at / "src")} for at in (Path(name), ROOT))
        ]
        for method in ("standard", "full"):
            turns = [[_seconds(timer, method) for timer in timers] for _ in range(40)]
            then_s, now_s = map(min, zip(*turns, strict=True))
            rows.append((f"`{method}`", f"{then_s:.4f}", f"{now_s:.4f}", f"{then_s / now_s:.2f}"))
    table((f"`evaluate`, {POINTS:,} points", f"{RELEASE}, s", "Now, s", "Times as fast"), *rows)


if __name__ == "__main__":
    main()

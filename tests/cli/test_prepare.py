"""Compiling during set-up, and what is said when it happens later."""

import os
import subprocess
import sys

import pytest

from tests.support import mast, site_file, write

AFTER_PREPARE = """
import rfzones
from rfzones.compiled import _kernels

rfzones.prepare()
ready = {kernel: len(kernel.signatures) for kernel in _kernels}
assert all(ready.values()), ready
for name in ("mixed", "rooftop", "mw-crane", "tv-tower"):
    site = rfzones.example_site(name)
    rfzones.protection_zones(site), rfzones.height_limit(site, [30, 300], 50)
assert ready == {kernel: len(kernel.signatures) for kernel in _kernels}
"""


def python(*words, **variables):
    done = subprocess.run(
        [sys.executable, *words], env=os.environ | variables, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    return done.stderr


def test_prepare_leaves_nothing_to_compile():
    python("-c", AFTER_PREPARE)


@pytest.mark.slow
def test_a_run_that_compiles_says_so_once_and_the_next_does_not(tmp_path):
    points = write("points.csv", "east_m,north_m\n100,0")
    words = "-m", "rfzones", "probe", site_file(mast()), "--points", points, "--lang", "zh"
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONUTF8": "1"}
    assert [python(*words, **cache).count("正在为本机编译") for _ in range(2)] == [1, 0]

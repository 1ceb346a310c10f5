"""Installs rfzones from the wheels beside this file into env/, with no network."""

import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
PYTHON = HERE / "env" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

sys.stdout.reconfigure(errors="replace", line_buffering=True)
if sysconfig.get_python_version() != "$python" or sys.maxsize < 2**32:
    sys.exit("需要 64 位的 Python $python。This needs a 64-bit Python $python.")
print("正在安装，约需几分钟。Installing. This takes a few minutes.")
venv.create(HERE / "env", clear=True, with_pip=True)
offline = ["--isolated", "--no-index", "--disable-pip-version-check", "--find-links", "wheels"]
for words in (["pip", "install", "--quiet", *offline, "$wanted"], ["rfzones", "prepare"]):
    if subprocess.run([PYTHON, "-I", "-m", *words], cwd=HERE).returncode:
        sys.exit("安装失败，请参阅 README.txt。That failed: see README.txt.")
print("安装完成，请运行 start.$ending。Installed. Now run start.$ending.")

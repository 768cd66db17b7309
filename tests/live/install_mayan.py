"""Install Mayan EDMS for the live tests: `python tests/live/install_mayan.py`.

Mayan is GPL software with pinned dependencies, so it gets a venv of its own and is only spoken to over HTTP.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

VERSION = "4.12.2"
VENV = Path(os.environ.get("DOCPLUGIN_MAYAN_VENV") or Path(__file__).parents[2] / ".venv-mayan").absolute()
PYTHON = VENV / "bin" / "python"

NO_HEADERS = """\
Mayan needs python-ldap, which is compiled on installation, and this machine lacks {missing}.
  Debian, Ubuntu:  sudo apt-get install gcc python3-dev libldap2-dev libsasl2-dev
  Fedora, RHEL:    sudo dnf install gcc python3-devel openldap-devel cyrus-sasl-devel"""


def is_installed():
    return any(VENV.glob(f"lib/python*/site-packages/mayan_edms-{VERSION}.dist-info"))


def missing_build_tools():
    compiler = shutil.which("cc") or shutil.which("gcc")
    if compiler is None:
        return ["a C compiler"]
    command = [compiler, "-E", "-I", sysconfig.get_path("include"), "-x", "c", "-"]
    return [
        header
        for header in ("Python.h", "lber.h", "ldap.h", "sasl/sasl.h")
        if subprocess.run(command, input=f"#include <{header}>\n", text=True, capture_output=True).returncode
    ]


def main():
    if is_installed():
        print(f"Mayan EDMS {VERSION} is already in {VENV}.")
        return
    if missing := missing_build_tools():
        sys.exit(NO_HEADERS.format(missing=", ".join(missing)))
    print(f"Installing Mayan EDMS {VERSION} into {VENV} (about 460 MB).", flush=True)
    venv.create(VENV, with_pip=True)
    if subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", "--no-compile", f"mayan-edms=={VERSION}"]).returncode:
        sys.exit("Mayan EDMS could not be installed; pip's reason is above.")


if __name__ == "__main__":
    main()

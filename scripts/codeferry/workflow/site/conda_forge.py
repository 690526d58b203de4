"""Toolchains that Debian lacks, for the tests and for images that debootstrap makes."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

from codeferry.errors import UserError

_PACKAGES = re.compile(r"^# Without the Docker base, from conda-forge: (.*)", re.M)
# `%files` would turn every link into a copy. Settings in `etc` name the folder of the installation.
_SETUP = """
%setup
    cp -a {folder} "$APPTAINER_ROOTFS/opt/toolchain"
    grep -rlIZsF {folder} "$APPTAINER_ROOTFS/opt/toolchain/etc" |
        xargs -0r sed -i 's|'{folder}'|/opt/toolchain|g'
    cd "$APPTAINER_ROOTFS/usr/local/bin" && ln -s ../../../opt/toolchain/bin/* .
"""


def packages_in(definition: str) -> list[str]:
    return found[1].split() if (found := _PACKAGES.search(definition)) else []


def installer() -> str | None:
    return next(filter(None, map(shutil.which, ["micromamba", "mamba", "conda"])), None)


def install(packages: list[str], folder: Path) -> None:
    command = [str(installer()), "create", "--yes", "--quiet", "--prefix", folder.absolute()]
    command += ["--override-channels", "--channel", "conda-forge", *packages]
    if subprocess.run(command).returncode:
        raise UserError(f"{command[0]} could not install {' '.join(packages)} (see above).")


def setup_section(folder: Path) -> str:
    """The part of a definition that copies an installation in, and puts it on the PATH."""
    return _SETUP.format(folder=shlex.quote(str(folder)))

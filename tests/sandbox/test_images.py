"""Building images. For hosts unlike this one, a script stands in for Apptainer."""

import os

import pytest
from support import ROOT, require

from codeferry.checking import Checker
from codeferry.config.sandbox import SandboxSettings
from codeferry.errors import UserError
from codeferry.languages import get_language, language_names
from codeferry.sandbox import backends
from codeferry.workflow.site import conda_forge, images

LUA = ROOT / "containers/lua.def"
UID = 4321
# The image that it makes is its arguments and the definition.
APPTAINER = """
[ "$1" = build ] || exit 0
case "$*" in *"$NEEDS"*) ;; *) exit 1 ;; esac
for word; do image=$definition definition=$word; done
{ echo "$*"; /bin/cat "$definition"; } >"$image"
"""


@pytest.fixture
def host(tmp_path, monkeypatch):
    """An ordinary user's Debian machine, with debootstrap."""
    scripts = {"apptainer": APPTAINER, "debootstrap": "", "apt-get": "echo file:/mirror"}
    for name, script in scripts.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("APPTAINER_MKSQUASHFS_ARGS", "")
    monkeypatch.setattr(os, "geteuid", lambda: UID)
    monkeypatch.setattr(images, "_SUBORDINATE_IDS", tmp_path / "subuid")
    return tmp_path


def built(host, definition=LUA, base="auto"):
    images.build_image(definition, output=host / "image.sif", base=base)
    return (host / "image.sif").read_text()


def test_debootstrap_is_only_for_users_with_subordinate_ids(host):
    (host / "subuid").write_text(f"{UID}0:100000:65536\n")
    assert "Bootstrap: docker" in built(host)
    with pytest.raises(UserError, match="subuid"):
        built(host, base="debootstrap")
    (host / "subuid").write_text(f"{UID}:100000:65536\n")
    image = built(host)
    assert "Bootstrap: debootstrap\nMirrorURL: file:/mirror\n" in image and "%post" not in image
    assert "--fakeroot" in image and "--fakeroot" in built(host, base="docker")


def test_a_toolchain_from_conda_forge_needs_its_installer_or_docker(host):
    (host / "subuid").write_text(f"{UID}:100000:65536\n")
    julia = ROOT / "containers/julia.def"
    assert "Bootstrap: docker\nFrom: julia:" in built(host, julia)
    with pytest.raises(UserError, match="micromamba"):
        built(host, julia, base="debootstrap")
    (host / "conda").write_text("#!/bin/sh\nexit 1\n")
    (host / "conda").chmod(0o755)
    with pytest.raises(UserError, match="conda could not install julia="):
        built(host, julia)


@pytest.mark.slow
def test_a_toolchain_from_conda_forge_runs_in_its_image(tmp_path):
    require(backends.apptainer_program() and conda_forge.installer(), "Apptainer and micromamba")
    language = next(
        each for each in map(get_language, language_names()) if each.spec.conda_packages
    )
    definition = ROOT / "containers" / f"{language.name}.def"
    images.build_image(definition, output=tmp_path / f"{language.name}.sif")
    with Checker(SandboxSettings(sandbox="apptainer", images=tmp_path)) as checker:
        assert checker.execute(language, language.program.known_good).passed
        assert checker.is_warm(language)


def test_a_build_goes_on_without_the_fakeroot_of_the_host(host, monkeypatch):
    monkeypatch.setenv("NEEDS", "--ignore-fakeroot-command")
    image = built(host)
    assert image.index("%post") < image.index("APT::Sandbox::User") < image.index("apt-get update")


def test_a_definition_of_the_user_is_built_as_it_is(host):
    (host / "subuid").write_text(f"{UID}:100000:65536\n")
    (own := host / "own.def").write_text(text := "Bootstrap: docker\nFrom: alpine\n")
    arguments, definition = built(host, own).split("\n", 1)
    assert definition == text and "--build-arg" not in arguments


def test_a_failed_build_leaves_no_image(host, monkeypatch):
    monkeypatch.setenv("NEEDS", "a miracle")
    with pytest.raises(UserError, match="could not build"):
        built(host)
    assert not list(host.glob("*.sif*"))


@pytest.mark.parametrize(("program", "unpacks"), [("apptainer", True), ("singularity", False)])
def test_only_apptainer_is_told_to_unpack_an_image(host, monkeypatch, program, unpacks):
    (host / "apptainer").rename(host / program)
    (image := host / "python.sif").touch()
    monkeypatch.setattr(backends, "_FUSE", host / "absent")
    command = backends.Apptainer(get_language("python").toolchain(), image).command({}, {})
    assert ("--unsquash" in command) == unpacks

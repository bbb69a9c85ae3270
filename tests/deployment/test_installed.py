"""Installed outside the checkout, with only the dependencies that the project declares."""

import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import sysconfig
import tomllib
import venv
from contextlib import closing
from importlib.metadata import distribution
from pathlib import Path

import psutil
from packaging.requirements import Requirement

from tests.app.servers import FIRST_LINK, PROJECT, eventually, running
from tests.deployment.main_job import manager_with_a_ward, search_choose_and_export

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-index", "--no-build-isolation", "--no-cache-dir"]


def copy(paths, folder):
    for path in paths:
        copier = shutil.copytree if (PROJECT / path).is_dir() else shutil.copy
        copier(PROJECT / path, folder / path)


def wheel(folder):
    """Built from the files that the image is built from."""
    lines = (PROJECT / ".dockerignore").read_text().splitlines()
    copy([line[1:] for line in lines if line.startswith("!")], folder)
    subprocess.run([*PIP, "wheel", *OFFLINE, "--no-deps", "."], cwd=folder, check=True)
    return next(folder.glob("*.whl"))


def git_url(folder):
    """A repository of the files as they stand, committed or not."""
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    git += ["-c", "commit.gpgsign=false", f"--git-dir={folder}/.git", f"--work-tree={PROJECT}"]
    subprocess.run(["git", "init", "--quiet", folder], check=True)
    subprocess.run([*git, "add", "--all"], cwd=PROJECT, check=True)
    subprocess.run([*git, "commit", "--quiet", "--message=Everything"], cwd=PROJECT, check=True)
    return f"git+{folder.as_uri()}"


def needed_for(requirements, extras=()):
    """The installed distributions that meet these requirements, and theirs in turn."""
    for requirement in map(Requirement, requirements):
        marker = requirement.marker
        if not marker or any(marker.evaluate({"extra": extra}) for extra in ("", *extras)):
            yield (found := distribution(requirement.name))
            yield from needed_for(found.requires or [], requirement.extras)


def new_environment(folder):
    """Its dependencies are links to the installed ones, so that nothing is downloaded."""
    venv.create(folder, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": folder}))
    declared = tomllib.loads((PROJECT / "pyproject.toml").read_text())
    requirements = declared["project"]["dependencies"] + declared["build-system"]["requires"]
    for found in {each.name: each for each in needed_for(requirements)}.values():
        for name in {file.parts[0] for file in found.files} - {"..", "__pycache__"}:
            if not (packages / name).exists():
                (packages / name).symlink_to(found.locate_file(name))
    return folder / "bin"


def installed(package, folder):
    source, programs = folder / "source", new_environment(folder / "environment")
    source.mkdir()
    install = [*PIP, "--python", programs / "python", "install", *OFFLINE, "--no-compile"]
    subprocess.run([*install, package(source)], check=True)
    shutil.rmtree(source)
    return [programs / "rotafront"]


def do_the_main_job(served):
    with manager_with_a_ward(served.printed(FIRST_LINK)) as manager:
        search_choose_and_export(manager)


def test_from_a_wheel_serve_does_the_main_job_and_ends_on_ctrl_c(tmp_path):
    with running(tmp_path, "serve", "--port", 0, program=installed(wheel, tmp_path)) as served:
        do_the_main_job(served)
        assert served.interrupt() == 0


def test_from_git_serve_does_the_main_job_replaces_its_worker_and_leaves_no_orphan(tmp_path):
    def workers():
        with closing(sqlite3.connect(tmp_path / "data" / "rotafront.sqlite3")) as database:
            names = database.execute("SELECT name FROM workers")
            return {int(name.split(":")[-1]) for (name,) in names}

    program = installed(git_url, tmp_path)
    with running(tmp_path, "serve", "--port", 0, program=program, web_processes=2) as served:
        do_the_main_job(served)

        (first,) = workers()
        os.kill(first, signal.SIGKILL)
        served.printed('The worker died.*"exit_status": -9')
        eventually(lambda: workers() - {first})

        family = psutil.Process(served.process.pid).children(recursive=True)
        served.process.kill()
        eventually(lambda: not any(map(is_running, family)))


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False

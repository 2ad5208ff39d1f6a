"""Finds and runs the `cinch` program."""

import os
import pathlib
import shutil
import subprocess


class Error(RuntimeError):
    """The program is missing, or it cannot read what it was given."""


def _path() -> str:
    """The program that CINCH names, the one on the path, or the one built in this checkout."""
    named = os.environ.get("CINCH")
    built = pathlib.Path(__file__).resolve().parent.joinpath("../../../../build/bin/cinch")
    found = shutil.which(named) if named else shutil.which("cinch") or shutil.which(str(built))
    if found is None:
        raise Error(f"cannot run {named or 'cinch'}: put it on the path, or set CINCH to its path")
    return os.fspath(found)


def run(arguments: list[str], script: str) -> str:
    """What the program prints for `script`."""
    done = subprocess.run(
        [_path(), *arguments], input=script, capture_output=True, encoding="utf-8", check=False
    )
    if not done.stdout:
        raise Error(done.stderr.strip() or f"cinch ended with status {done.returncode}")
    return done.stdout

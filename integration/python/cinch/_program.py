"""Finds and runs the `cinch` program."""

from __future__ import annotations

import os
import pathlib
import select
import shutil
import subprocess
import tempfile
import threading
import weakref
from typing import IO

from ._text import Tree, items, parse, show

_END = "cinch.end"


class Error(RuntimeError):
    """The program is missing, or it cannot read what it was given."""


def _path() -> str:
    """The program that CINCH names, the one in this package, or the one on the path."""
    named = os.environ.get("CINCH")
    own = pathlib.Path(__file__).parent / "program" / "cinch"
    found = shutil.which(named) if named else shutil.which(str(own)) or shutil.which("cinch")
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


class Process:
    """A running `cinch smt`. It ends when nothing refers to it."""

    def __init__(self) -> None:
        command = [_path(), "smt"]
        self._owner = os.getpid()
        self._log = tempfile.TemporaryFile()
        self._child = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._log
        )
        self.close = weakref.finalize(self, _stop, self._child, self._log, self._owner)

    def is_usable(self) -> bool:
        """After a fork it belongs to the parent alone."""
        return self._owner == os.getpid() and self._child.poll() is None

    def ask(self, *batches: str) -> list[Tree]:
        """The replies to the last batch of commands. Raises `Error` at the first that gets one."""
        text = "".join(f'{batch}(echo "{_END}")\n' for batch in batches).encode()
        try:
            if len(text) <= select.PIPE_BUF:
                self._write(text)
            else:
                # Replies can fill their pipe before all the commands are written.
                threading.Thread(target=self._write, args=[text]).start()
            for _ in batches[:-1]:
                _without_error(self._read())
            replies = self._read()
        except BaseException:
            # The next question would get the answer to this one.
            self.close()
            raise
        return _without_error(replies)

    def _write(self, text: bytes) -> None:
        assert self._child.stdin is not None
        try:
            self._child.stdin.write(text)
            self._child.stdin.flush()
        except (OSError, ValueError):
            pass  # The process has ended, which the reader reports.

    def _read(self) -> str:
        assert self._child.stdout is not None
        lines: list[bytes] = []
        for line in self._child.stdout:
            if line.strip(b'"\n') == _END.encode():
                return b"".join(lines).decode(errors="replace")
            lines.append(line)
        status = self._child.wait()
        self._log.seek(0)
        last_words = b"".join([*lines, self._log.read()]).decode(errors="replace")
        raise Error(f"cinch ended with status {status}\n{last_words}".strip())


def _without_error(text: str) -> list[Tree]:
    replies = parse(text)
    for reply in replies:
        if items(reply)[:1] == ["error"]:
            raise Error(show(reply[1]).strip('"'))
    return replies


def _stop(child: subprocess.Popen[bytes], log: IO[bytes], owner: int) -> None:
    if owner != os.getpid():
        return
    child.kill()
    log.close()
    try:
        child.__exit__(None, None, None)
    except BrokenPipeError:
        pass  # Commands that it had not read are of no use now.

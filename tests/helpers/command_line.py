"""Running the `majlogic` program: inside the test's process, which is quick, or as a child."""

import io
import json
import sys
from dataclasses import dataclass
from unittest import mock

from majlogic.cli import main

PROGRAM = (sys.executable, "-m", "majlogic")


@dataclass(frozen=True)
class Outcome:
    status: int
    raw: bytes
    err: str

    @property
    def out(self):
        return self.raw.decode().replace("\r\n", "\n")

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.raw)

    @property
    def lines(self):
        assert self.status == 0, self.err
        return self.out.splitlines()

    @property
    def refusal(self):
        """The message, after checking that the run ended as bad input must."""
        assert (self.status, self.raw) == (2, b""), self.err
        *progress, last = self.err.splitlines()
        assert all(line.endswith(" s)") for line in progress), self.err
        assert last.startswith("majlogic: error: ")
        return last.removeprefix("majlogic: error: ")


def run(*arguments, stdin=""):
    data = stdin.encode() if isinstance(stdin, str) else stdin
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8"), io.StringIO()
    with mock.patch.multiple(sys, stdin=io.TextIOWrapper(io.BytesIO(data)), stdout=out, stderr=err):
        status = main([str(argument) for argument in arguments])
    out.flush()
    return Outcome(status, out.buffer.getvalue(), err.getvalue())

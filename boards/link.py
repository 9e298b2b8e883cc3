"""Requests and replies over the serial port, sent again when a frame is lost."""

import errno
import random
import time
from dataclasses import dataclass

import serial

from majlogic.boards import protocol
from majlogic.boards.protocol import Command
from majlogic.gen.errors import ToolError

ATTEMPTS = 3

_TAGS = 1 << protocol.TAG_BITS
_BITS_A_BYTE = 10


@dataclass(frozen=True)
class Reply:
    content: bytes
    passed: bool
    failed: bool
    """Whether the fail LED was lit. `passed` tells the same of the pass LED."""


class Silence(ToolError):
    """No attempt at a request was answered."""

    def __init__(self, message: str, heard: int) -> None:
        super().__init__(message)
        self.heard = heard


class Link:
    """Sends one request at a time. An attempt has `timeout` seconds beyond its time on the line."""

    def __init__(self, port: str, baud: int, timeout: float) -> None:
        self.port, self.baud, self._timeout = port, baud, timeout
        self.repeats = 0
        # A reply that an earlier host left on the line is then unlikely to pass for ours.
        self._tag = random.randrange(_TAGS)
        try:
            self._serial = serial.Serial(port, baud, timeout=0.05, exclusive=True)
        except (OSError, ValueError) as error:
            raise ToolError(f"cannot open {port}: {_cause(error)}") from None

    def close(self) -> None:
        self._serial.close()

    def ask(
        self, command: Command, *, count: int = 0, errors: int = 0, data: bytes = b"", size: int
    ) -> Reply:
        """Send a request and wait for its reply, whose content has at most `size` bytes."""
        heard = 0
        for attempt in range(ATTEMPTS):
            self.repeats += attempt > 0
            self._tag = (self._tag + 1) % _TAGS
            head = bytes([command << protocol.TAG_BITS | self._tag, *count.to_bytes(2), errors])
            request = protocol.frame(head + data)
            # At worst each byte of the reply is escaped.
            longest = 2 * (1 + size + protocol.CRC_BYTES)
            seconds = self._timeout + (len(request) + longest) * _BITS_A_BYTE / self.baud
            try:
                self._serial.write_timeout = seconds
                self._serial.write(request)
                reply, received = self._listen(time.monotonic() + seconds, longest)
            except serial.SerialTimeoutException:
                raise ToolError(f"{self.port} takes no data; is it the board's port?") from None
            except OSError:
                raise ToolError(f"{self.port} has gone; was the board unplugged?") from None
            if reply:
                return reply
            heard += received
        raise Silence(f"the board on {self.port} has stopped answering", heard)

    def _listen(self, deadline: float, longest: int) -> tuple[Reply | None, int]:
        """The reply to the latest request, and how many bytes were heard."""
        pending, heard = b"", 0
        while time.monotonic() < deadline:
            fresh = self._serial.read(max(1, self._serial.in_waiting))
            heard += len(fresh)
            *frames, pending = (pending[-longest:] + fresh).split(bytes([protocol.FLAG]))
            for content in filter(None, map(protocol.unframe, frames)):
                leds = content[0] & (protocol.PASS_LED | protocol.FAIL_LED)
                if content[0] ^ leds == protocol.REPLY | self._tag:
                    passed, failed = leds & protocol.PASS_LED, leds & protocol.FAIL_LED
                    return Reply(content[1:], bool(passed), bool(failed)), heard
        return None, heard


def _cause(error: Exception) -> str:
    number = getattr(error, "errno", None)
    # On Windows pyserial only quotes the system's error, and a port in use is "access denied".
    for quoted, meaning in ("FileNotFoundError(", errno.ENOENT), ("PermissionError(", errno.EBUSY):
        if number is None and quoted in str(error):
            number = meaning
    match number:
        case errno.ENOENT:
            return "there is no such port; plug the board in, and see `pyserial-ports` for its name"
        case errno.EACCES | errno.EPERM:
            return "permission denied; join the group that owns it, often dialout, and log in again"
        case errno.EBUSY | errno.EAGAIN:
            return "another program has it open"
    return f"it does not act as a serial port at this rate ({error})"

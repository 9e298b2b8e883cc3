"""Showing the user's own text inside a message."""

import unicodedata

_LONGEST = 60


def quoted(value: object) -> str:
    """The value on one short line, with any control characters spelled out."""
    if isinstance(value, str):
        return repr(value[:_LONGEST]) + ("..." if len(value) > _LONGEST else "")
    if isinstance(value, int) and value.bit_length() > 4 * _LONGEST:
        return f"a number of {value.bit_length()} bits"
    text = repr(value)
    return text[:_LONGEST] + ("..." if len(text) > _LONGEST else "")


def typography(text: str) -> str:
    """The end of a message that names the text's first character beyond ASCII, if it has one."""
    odd = next((each for each in text if not (each.isascii() or each.isspace())), None)
    return f"; retype U+{ord(odd):04X} {unicodedata.name(odd, '')} in plain text" if odd else ""

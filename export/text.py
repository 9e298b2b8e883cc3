"""Keeping a user's names and titles text, in each language that a bundle is written in."""

import re
from xml.sax.saxutils import escape

# What could end a comment, join the next line to it, or wake a preprocessor.
_NOT_IN_COMMENT = re.compile(r"[^ -~]|[\\`]|\*(?=/)|(?<=/)\*|\?(?=\?)")


def comment(text: object) -> str:
    """Make one line of ASCII that is inert in any comment of Verilog, C, Tcl, YAML or Python.

    Put a label before it: tools take some first words of a comment as directives.
    """
    return _NOT_IN_COMMENT.sub(lambda found: f"<U+{ord(found[0]):04X}>", str(text))


def markdown(text: object) -> str:
    """Make one line that Markdown shows as it is, inside a table too."""
    return re.sub(r"[\\`*_\[\]<>|&#~$!@]|:(?=//)", r"\\\g<0>", printable(text))


def xml(text: object) -> str:
    return escape(printable(text), {'"': "&quot;"})


def printable(text: object) -> str:
    """Make one line with no control characters."""
    return "".join(c if c.isprintable() else " " for c in str(text))

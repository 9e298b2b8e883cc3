"""How a module in `families` offers its codes to the catalogue."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from majlogic.gen.codes.code import Code
from majlogic.gen.options import Options

Builder = Callable[[str, Options], Code]
"""A function that makes a code from its name and the options, before any shortening or mask."""


@dataclass(frozen=True)
class Member:
    """A code that is known by its size before it is built."""

    n: int
    k: int
    build: Builder
    letter: str = ""
    """A suffix that tells apart members of one size."""


@dataclass(frozen=True)
class Family:
    prefix: str
    title: str
    """The family's name, as it stands in "... is not a ___ code"."""
    members: Callable[[], Iterable[Member]]
    rule: str = ""
    """A few words on which sizes exist, where they can say it."""
    advice: Callable[[int, int], str] = lambda n, k: ""
    """What else a user may mean by an n and a k that are no member's."""
    of_size: Callable[[int, int, str, Options], Code] | None = None
    """Makes a code from n, k, its name and the options, in a family with more sizes than
    `members` gives. It raises InputError, with the nearest names, for a size that there is not."""
    of_name: Callable[[str], Code] | None = None
    """Makes a code from its name, in a family whose names give no size."""

    def name(self, member: Member) -> str:
        return f"{self.prefix}-{member.n}-{member.k}{member.letter}"


@dataclass(frozen=True)
class Section:
    """One module's part of the catalogue."""

    families: tuple[Family, ...] = ()
    listed: tuple[str, ...] = ()
    """The members that `majlogic list` shows. It shows every preset."""
    presets: Mapping[str, Builder] = field(default_factory=dict)
    """The codes of standards, by name."""

"""What a decoder adds to the bundle."""

from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from majlogic.export.recorder import Clock
from majlogic.export.trace import events

D = TypeVar("D", contravariant=True)


class Exporter(NamedTuple, Generic[D]):
    """The functions that give a decoder's part of the bundle. Its folder also has two templates.

    `model.c.j2` extends `templates/model.c.j2`, and fills the blocks `definitions` (tables and
    static functions), `encode` and `decode`. There the sizes are `N`, `K` and `CORRECT`, the types
    are `message_t` and `word_t`, and the filter `array` writes the items of an initialiser. A model
    allocates nothing, keeps no state, and builds with `-std=c99 -Wall -Wextra -Werror`. The source
    of each of a design's parts is `parts.NAME`, and defines `encode_NAME` and `decode_NAME`.

    `checker.py.j2` defines `check(certificate)`, which works t out. It uses the standard library
    alone and is written apart from `gen`, so that it can serve as a second opinion. A part's
    certificate is the field NAME, and its checker is `check_NAME`.
    """

    constants: Callable[[D], dict[str, Any]]
    """The values that the C model's template needs."""
    facts: Callable[[D], dict[str, Any]]
    """The certificate's own fields."""
    panels: Callable[[Any], list[dict[str, Any]]] = lambda core: []
    """What the diagram of an elaborated decoder shows below its blocks."""
    trace: Callable[[Any, np.ndarray, np.ndarray], tuple[list[str], list[Clock]]] = events.follow
    """Gives the lines and clocks of a word's trace.

    The default shows the core's declared events.
    """

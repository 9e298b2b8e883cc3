"""The sizes past which a request is refused rather than left to exhaust the machine."""

LENGTH = 8192
"""The most positions in a word of a code that is held as a matrix."""

CYCLIC_LENGTH = 65_535
"""The most positions in a word of a code that is held as its generator polynomial."""

FRAME = 1 << 30
"""Positions in a frame of any length that is held in memory. A file's raw stream has no limit."""

WIDTH = 1024
"""The most bits each clock in a serial core."""

PIPELINE = 64
"""The most register stages inside a decision."""

TRACEBACK = 1024
"""Steps in a Viterbi decoder's traceback."""

CHECKS = 20_000
"""The most check sums that decide one bit. A larger design is described, but not built."""

LUTS = 150_000
"""The most estimated LUTs in a design that is built."""

LINE_BYTES = 1 << 20
"""The longest line in a file of words."""

CODE_FILE_BYTES = 1 << 24
"""The largest TOML file that describes a code."""

NAME = 100
"""The most characters in the name of a code or a module."""

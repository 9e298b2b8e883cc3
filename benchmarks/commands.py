"""Time and peak memory of the commands, each as a process of its own. Needs Linux.

    python benchmarks/commands.py

Each figure is the best of three runs, or of one for those that take over 5 s.
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import combinations, islice
from pathlib import Path

import _script
import numpy as np

import majlogic
from majlogic.gen.codes.catalogue import FAMILIES
from majlogic.sim import stimulus

WORDS = 100_000
BLOCKS = 10_000
"""The flash sectors, and the CCSDS words, in a file. Each has t errors."""

SCALES = (1, 10)
"""The user's own codes are measured at a usual size, and at ten times that."""

COMMANDS = [
    "list",
    "generate ds-273-191 -o core",
    "generate ds-273-191 --width 8 -o core",
    "generate ds-273-191 --width 80 -o core",
    "generate ds-273-191 --form parallel -o core",
    "generate eg-8191-5812 -o core",
    "generate secded-1036-1024 -o core",
    "memory secded-39-32 --depth 1024 -o ram --prove",
    "generate mlen-1023-10 -o core",
    "generate mlen-8191-13 -o core",
    *(f"generate repetition-{800 * scale}.toml -o core" for scale in SCALES),
    *(f"generate --generator repetition-{800 * scale}.txt -o core" for scale in SCALES),
    *(f"generate --generator random-{800 * scale}-8.txt -o core" for scale in SCALES),
    *(f"generate --parity-check hsiao-{4096 * scale}.txt -o core" for scale in SCALES),
    *(f"generate ldpc-{5000 * scale}.alist -o core" for scale in SCALES),
    "generate justesen-4080-1000 -o core",
    "show eg-8191-5812 --method multi-step",
    "decode ds-273-191 words-100000.txt",
    "decode ds-273-191 words-1000000.txt",
    "show nand-1024-24",
    "generate dvb-s2-bch -o core",
    "generate kp4 --width 8 --optimize speed -o core",
    "decode nand-512-8 nand-512-8.bin --binary",
    "decode ccsds-tm ccsds-tm.bin --binary",
    "show rs-65535-60000",
    "find --data-bits 64 --correct 2",
    "find --data-bits 4096 --correct 8",
    "generate bch-15-7 --pipeline 1000 -o core",
    "generate eg-8191-5812 --method multi-step -o core",
]

# A child's peak memory counts from its parent's size, so a small process starts each command.
METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, status)
"""


def write_words(folder: Path, counts: tuple[int, ...]) -> None:
    design, rng = majlogic.design("ds-273-191"), np.random.default_rng(0)
    sent = majlogic.encode(design, stimulus.messages(design, counts[0] // 10, rng))
    words, _ = stimulus.damage(design, sent, 8, rng)
    text = np.column_stack([words + ord("0"), np.full(len(words), 10, np.uint8)]).tobytes()
    for count in counts:
        with (folder / f"words-{count}.txt").open("wb") as file:
            file.writelines([text] * (count // len(words)))


def write_blocks(folder: Path, name: str, count: int) -> None:
    design, rng = majlogic.design(name), np.random.default_rng(0)
    sent = majlogic.encode(design, stimulus.messages(design, count // 10, rng))
    words, _ = stimulus.damage(design, sent, design.t, rng)
    packed = np.packbits(words, axis=1) if design.code.alphabet.bits == 1 else words
    (folder / f"{name}.bin").write_bytes(packed.tobytes() * 10)


def write_codes(folder: Path, scale: int) -> None:
    rng, n = np.random.default_rng(0), 800 * scale
    definition = f'name = "repetition"\npoly = "{(1 << n) - 1:#x}"\nlength = {n}\n'
    (folder / f"repetition-{n}.toml").write_text(definition)
    for name, matrix in {
        f"repetition-{n}": np.ones((1, n)),
        f"random-{n}-8": rng.integers(0, 2, (8, n)),
        f"hsiao-{4096 * scale}": hsiao(4096 * scale),
    }.items():
        np.savetxt(folder / f"{name}.txt", matrix, fmt="%d")
    (folder / f"ldpc-{5000 * scale}.alist").write_text(gallager(5000 * scale, rng))


def hsiao(k: int) -> np.ndarray:
    """A parity-check matrix of the lightest odd columns, with its identity last."""
    r = (k + k.bit_length()).bit_length() + 1
    columns = (ones for weight in range(3, r + 1, 2) for ones in combinations(range(r), weight))
    data = [[row in ones for row in range(r)] for ones in islice(columns, k)]
    return np.hstack([np.transpose(data), np.eye(r)])


def gallager(n: int, rng: np.random.Generator) -> str:
    """The alist of a random LDPC code, with 4 ones in a column and 8 in a row."""
    bands = [rng.permutation(n) for _ in range(4)]
    rows = np.sort(np.reshape(bands, (-1, 8))) + 1
    columns = np.transpose([(np.argsort(band) + i * n) // 8 + 1 for i, band in enumerate(bands)])
    lines = [[n, len(rows)], [4, 8], [4] * n, [8] * len(rows), *columns, *rows]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def once(command: str, folder: Path) -> tuple[float, float, int]:
    """Run a command, and return its seconds, its MiB and its exit status."""
    arguments = [sys.executable, "-c", METER, sys.executable, "-m", "majlogic", *command.split()]
    seconds, kibibytes, status = subprocess.check_output(arguments, cwd=folder).split()
    return float(seconds), int(kibibytes) / 1024, int(status)


def table(folder: Path, quick: bool) -> Iterator[_script.Row]:
    def row(label: str, seconds: float, memory: float, status: int) -> _script.Row:
        return [label, f"{seconds:.2f}", round(memory), status]

    yield ["command", "seconds", "MiB", "exit status"]
    write_words(folder, (10,) if quick else (WORDS, 10 * WORDS))
    for name in ("nand-512-8", "ccsds-tm"):
        write_blocks(folder, name, 10 if quick else BLOCKS)
    for scale in SCALES[:1] if quick else SCALES:
        write_codes(folder, scale)
    if quick:
        yield row("`decode`, of ten words", *once("decode ds-273-191 words-10.txt", folder))
        return
    for command in COMMANDS:
        runs = [once(command, folder)]
        if runs[0][0] < 5:
            runs += [once(command, folder), once(command, folder)]
        yield row(f"`{command}`", *min(runs))
    names = [FAMILIES[f].name(m) for f in ("dti", "ds") for m in FAMILIES[f].members()]
    shown = [once(f"show {name}", folder) for name in names]
    yield row(f"`show`, the worst of {len(names)} `dti` and `ds` codes", *map(max, *shown))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        _script.print_table(table(Path(scratch), _script.parser(__doc__).parse_args().quick))

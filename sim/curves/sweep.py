"""Measuring each design at each level of a channel."""

import hashlib
import math
import os
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Executor, Future
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property
from importlib.metadata import version
from pathlib import Path

import cloudpickle

from majlogic.gen import progress
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.sim.curves import levels as choosing
from majlogic.sim.curves import workers
from majlogic.sim.curves.channels import CHANNELS, Channel
from majlogic.sim.curves.choice import transmission
from majlogic.sim.curves.files import Files
from majlogic.sim.curves.gains import gain
from majlogic.sim.curves.results import Curve, Curves, Point, Rate, table_heading, table_row
from majlogic.sim.curves.stopping import StoppingRule
from majlogic.sim.curves.tally import Tally
from majlogic.sim.curves.transmission import Transmission

_GAIN_AT = 1e-3
_UNSEEN = 1e-8
"""A design skips the default levels at which its formula is below this rate."""
_FAINT = 1e-4
"""The default levels of a design with no formula go on until its rate is below this one."""
_SAVE_SECONDS = 2


def curve(
    designs: Design | Iterable[Design],
    *,
    channel: str | None = None,
    levels: Iterable[float] | None = None,
    words: int | None = None,
    errors: int | None = None,
    down_to: float | None = None,
    seed: int = 0,
    gain_at: float | None = None,
    output: str | os.PathLike[str] | None = None,
    resume: bool = False,
    force: bool = False,
    jobs: int | None = None,
    cluster: str | None = None,
    executor: Executor | None = None,
    echo: Callable[[str], object] | None = None,
) -> Curves:
    """Measure the error rates of one or more designs.

    Each soft design brings its code's default hard decoder along, after those that were given.
    The figures depend on the seed, and not on how many processes or machines do the work.

    Args:
        designs: What `majlogic.design` gave, or several such.
        channel: `bsc`, `erasure` or `gaussian`. The default is `gaussian` if any design is soft,
            and otherwise `bsc`.
        levels: Probabilities for each bit or, on the Gaussian channel, Eb/N0 in dB. By default
            about ten are chosen, over the range in which the word error rates fall.
        words: The most words to send at each level.
        errors: End a level once this many words are lost.
        down_to: Go on to quieter levels until the word error rate is surely below this one.
        seed: Chooses the messages and the noise.
        gain_at: The word error rate at which gains are given, on the Gaussian channel. The default
            is 0.001 if any design is soft, and otherwise no gain is given.
        output: A `.png`, `.svg` or `.pdf` file for the plot, which gets a `.csv` file beside it,
            or a `.csv` file alone. They keep the results so far if the run is interrupted.
        resume: Go on from the results in that `.csv` file.
        force: Let `output` replace files that majlogic did not write.
        jobs: The number of processes, by default one for each core. With `cluster` or `executor`,
            the number of their workers to keep busy.
        cluster: The address of a Dask scheduler to do the work.
        executor: Any `concurrent.futures.Executor` to do the work.
        echo: A function such as `print`, which gets each line of the table once it is known.
    """
    designs = [designs] if isinstance(designs, Design) else list(designs)
    if not designs:
        raise InputError("a curve needs at least one design")
    soft = any(design.options.soft for design in designs)
    channel = channel or ("gaussian" if soft else "bsc")
    if channel not in CHANNELS:
        raise InputError(f"--channel must be one of {', '.join(CHANNELS)}, not {channel!r}")
    medium = CHANNELS[channel]
    _check_counts(words=(words, 1), errors=(errors, 1), jobs=(jobs, 1), seed=(seed, 0))
    for option, rate in (("--gain-at", gain_at), ("--down-to", down_to)):
        if rate is not None and not 0 < rate < 1:
            raise InputError(f"{option} must be a word error rate between 0 and 1, not {rate:g}")
    if gain_at and not medium.deviation:
        raise InputError("--gain-at gives decibels, so it needs --channel gaussian")
    if soft and medium.deviation:
        gain_at = gain_at or _GAIN_AT
    if resume and output is None:
        raise InputError("--resume goes on from the CSV file of -o; give both")
    if cluster is not None and executor:
        raise InputError("give either a cluster or an executor, not both")

    entries = _entries(designs, medium)
    for entry in entries:
        entry.rule = StoppingRule.of(words, errors, down_to, entry.sender.sent_bits)
    _choose_levels(entries, medium, levels)
    files = None if output is None else Files(Path(output), force=force)
    if files and resume:
        stored = files.read(channel, seed, [entry.fingerprint for entry in entries])
        for entry in entries:
            entry.tallies |= stored[entry.fingerprint]
    sweep = _Sweep(entries, channel, seed, gain_at, files, echo or (lambda line: None))
    try:
        with workers.start(jobs, cluster, executor) as pool:
            for entry in entries:
                sweep.measure(entry, pool)
    finally:
        sweep.save(picture=True)
    return sweep.results()


def _check_counts(**counts: tuple[int | None, int]) -> None:
    for name, (count, least) in counts.items():
        if count is not None and count < least:
            raise InputError(f"--{name} must be {least} or more, not {count}")


@dataclass
class _Entry:
    """One curve, while it is being measured."""

    sender: Transmission
    hard: Transmission | None
    label: str
    rule: StoppingRule = field(init=False)
    levels: Iterable[float] = field(init=False)
    walks: bool = False
    """Whether the levels go on until the rates are too low to see."""
    tallies: dict[float, Tally] = field(default_factory=dict)

    @cached_property
    def fingerprint(self) -> str:
        options = self.sender.design.options.written()
        facts = (version("majlogic"), self.label, options, self.sender.identity())
        # The letter keeps a spreadsheet from reading the digest as a number.
        return "x" + hashlib.sha256(repr(facts).encode()).hexdigest()[:11]

    def point(self, channel: Channel, level: float) -> Point:
        tally = self.tallies[level]
        return Point(
            level=level,
            words=tally.words,
            bit=Rate.of_bits(tally),
            word=Rate.of(tally.lost / tally.words, tally.words),
            flagged=Rate.of(tally.flagged / tally.words, tally.words),
            undetected=Rate.of(tally.undetected / tally.words, tally.words),
            bounded_distance=self.sender.formula(channel, level),
            uncoded_bit=channel.wrong_rate(level),
            tally=tally,
        )


def _entries(designs: Sequence[Design], channel: Channel) -> list[_Entry]:
    """List the designs, and then the hard design of each soft one unless it is there already."""
    senders = list(map(transmission, designs))
    hard_designs = [sender.hard_design() for sender in senders]
    hards = [transmission(hard) if hard else None for hard in hard_designs]
    for hard in list(hards):
        if hard and hard.label(channel) not in [sender.label(channel) for sender in senders]:
            senders.append(hard)
            hards.append(None)
    labels = [sender.label(channel) for sender in senders]
    numbered = [
        f"{label} #{labels[: index + 1].count(label)}" if labels.count(label) > 1 else label
        for index, label in enumerate(labels)
    ]
    return list(map(_Entry, senders, hards, numbered))


def _choose_levels(
    entries: Sequence[_Entry], channel: Channel, given: Iterable[float] | None
) -> None:
    if given is not None:
        span = sorted({*map(float, given)})
        if not span:
            raise InputError("a curve needs at least one level of the channel")
        for level in span:
            channel.check(level)
        for entry in entries:
            # `--down-to` stops at the first deep level, so it begins with the noisiest.
            entry.levels = span[::-1] if entry.rule.down_to and channel.logarithmic else span
        return
    estimates = [choosing.estimate(entry.sender, entry.hard, channel) for entry in entries]
    for entry, rates in zip(entries, estimates, strict=True):
        if rates is None or entry.rule.down_to:
            entry.walks = True
            entry.levels = choosing.walk(entry.sender, channel, rates, entry.tallies)
        else:
            least = choosing.TELLING_RATES[0] if entry.rule.words == math.inf else _UNSEEN
            places = choosing.spread(list(filter(None, estimates)))
            seen = [place for place in places if rates[place] >= least] or places[:1]
            entry.levels = sorted(channel.grid[place] for place in seen)


@dataclass
class _Sweep:
    entries: Sequence[_Entry]
    channel: str
    seed: int
    gain_at: float | None
    files: Files | None
    echo: Callable[[str], object]
    saved: float = 0

    def measure(self, entry: _Entry, pool: workers.Workers) -> None:
        """Measure one curve, and print its table as it grows."""
        if entry is not self.entries[0]:
            self.echo("")
        self.echo(table_heading(entry.label, self.channel))
        design, channel = cloudpickle.dumps(entry.sender.design), CHANNELS[self.channel]
        for level in entry.levels:
            try:
                self._measure_point(entry, design, level, pool)
            finally:
                if level in entry.tallies:
                    self.echo(table_row(entry.point(channel, level)))
            self.save()
            tally = entry.tallies[level]
            floor = 0 if entry.rule.down_to else _FAINT
            if entry.rule.is_deep(tally) or (entry.walks and tally.lost <= floor * tally.words):
                break
        if gained := self._curve(entry).gain:
            self.echo(str(gained))

    def _measure_point(
        self, entry: _Entry, design: bytes, level: float, pool: workers.Workers
    ) -> None:
        tally, shown = entry.tallies.get(level, Tally()), 0
        first = workers.Batch(design, self.channel, level, self.seed, tally.words, 0)
        name = f"Measuring {entry.label} at {CHANNELS[self.channel].level} = {level:g}"
        with (
            progress.task(name, 100) as advance,
            closing(_running_totals(first, tally, entry.rule, pool)) as totals,
        ):
            for total in totals:
                entry.tallies[level] = total
                percent = max(shown, int(100 * entry.rule.progress(total)))
                advance(percent - shown)
                shown = percent
                if time.monotonic() - self.saved > _SAVE_SECONDS:
                    self.save()

    def save(self, *, picture: bool = False) -> None:
        if self.files and any(entry.tallies for entry in self.entries):
            self.files.save(self.results(), picture=picture)
        self.saved = time.monotonic()

    def results(self) -> Curves:
        measured = [self._curve(entry) for entry in self.entries if entry.tallies]
        return Curves(self.channel, self.seed, tuple(measured))

    def _curve(self, entry: _Entry) -> Curve:
        points = [entry.point(CHANNELS[self.channel], level) for level in sorted(entry.tallies)]
        bits = entry.sender.message_bits
        gained = gain(points, bits, entry.hard, self.gain_at) if self.gain_at else None
        return Curve(entry.label, bits, tuple(points), gained, entry.fingerprint)


def _running_totals(
    batch: workers.Batch, tally: Tally, rule: StoppingRule, pool: workers.Workers
) -> Generator[Tally, None, None]:
    """Add the batches after `batch` to the tally in their order, until the rule ends the point.

    The workers run ahead, and what they finish past the end is dropped.
    """
    under_way = deque[Future[Tally]]()
    try:
        while not rule.ends(tally):
            while len(under_way) < pool.capacity():
                start = batch.start + batch.words
                likely_needless = under_way and start * rule.progress(tally) > tally.words
                if start >= rule.words or likely_needless:
                    break
                batch = batch._replace(start=start, words=rule.batch_words(start))
                under_way.append(pool.submit(batch))
            tally += under_way.popleft().result()
            yield tally
    finally:
        for future in under_way:
            future.cancel()

"""The inner loops of the layered model, compiled by numba.

Words lie side by side along the last axis of each array, so that the loops over them become vector
instructions. A word that has finished gives its place to the next.
"""

import numpy as np
from numba import njit

_SIDE_BY_SIDE = 64


@njit(cache=True)
def decode(
    channel: np.ndarray,
    starts: np.ndarray,
    columns: np.ndarray,
    addresses: np.ndarray,
    writes: np.ndarray,
    scaled: np.ndarray,
    most_passes: int,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each word's last signs, its number of passes, and whether those signs fail a check.

    Args:
        channel: A row for each word, with a value for each column of the matrix.
        starts: The first edge of each visit, and lastly the number of edges.
        columns: For each edge, its column in each lane.
        addresses: For each edge, where its messages are kept.
        writes: For each edge, whether it is updated.
        scaled: The message for each least magnitude.
        most_passes: When a word is given up.
    """
    count, lanes = len(channel), columns.shape[1]
    places = min(count, _SIDE_BY_SIDE)
    signs = np.zeros(channel.shape, np.uint8)
    passes, failed = np.zeros(count, np.int64), np.zeros(count, np.bool_)
    sums = np.zeros((channel.shape[1], places), np.int16)
    messages = np.zeros((addresses.max() + 1, lanes, places), np.int8)
    word, entered, finished = np.full(places, -1), 0, 0
    kept = np.zeros(places, np.int8)
    while finished < count:
        for place in range(places):
            kept[place] = -1
            if word[place] < 0 and entered < count:
                word[place], kept[place] = entered, 0
                for column in range(len(sums)):
                    sums[column, place] = channel[entered, column]
                entered += 1
        for edge in range(len(messages)):
            for lane in range(lanes):
                for place in range(places):
                    messages[edge, lane, place] &= kept[place]
        _pass(sums, messages, starts, columns, addresses, writes, scaled)
        odd = _unsatisfied(sums, starts, columns)
        for place in range(places):
            at = word[place]
            if at >= 0:
                passes[at] += 1
                if odd[place] >= 0 or passes[at] == most_passes:
                    for column in range(len(sums)):
                        signs[at, column] = sums[column, place] < 0
                    failed[at], word[place] = odd[place] < 0, -1
                    finished += 1
    return signs, passes, failed


@njit(cache=True)
def _pass(
    sums: np.ndarray,
    messages: np.ndarray,
    starts: np.ndarray,
    columns: np.ndarray,
    addresses: np.ndarray,
    writes: np.ndarray,
    scaled: np.ndarray,
) -> None:
    lanes, places, longest = columns.shape[1], sums.shape[1], 0
    for visit in range(len(starts) - 1):
        longest = max(longest, starts[visit + 1] - starts[visit])
    inputs = np.zeros((lanes, longest, places), np.int16)
    least, second = np.zeros(places, np.int16), np.zeros(places, np.int16)
    parity, to_least = np.zeros(places, np.int16), np.zeros(places, np.int16)
    to_others, top = np.zeros(places, np.int16), np.int16(len(scaled) - 1)
    for visit in range(len(starts) - 1):
        first, degree = starts[visit], starts[visit + 1] - starts[visit]
        for lane in range(lanes):
            for at in range(degree):
                column, address = columns[first + at, lane], addresses[first + at]
                for p in range(places):
                    inputs[lane, at, p] = sums[column, p] - messages[address, lane, p]
        for lane in range(lanes):
            for p in range(places):
                least[p], second[p], parity[p] = top, top, 0
            for at in range(degree):
                for p in range(places):
                    size = np.int16(abs(inputs[lane, at, p]))
                    second[p] = min(second[p], max(least[p], size))
                    least[p] = min(least[p], size)
                    parity[p] ^= inputs[lane, at, p]
            for p in range(places):
                to_least[p], to_others[p] = scaled[second[p]], scaled[least[p]]
            for at in range(degree):
                if writes[first + at]:
                    column, address = columns[first + at, lane], addresses[first + at]
                    for p in range(places):
                        value, high, low = inputs[lane, at, p], to_least[p], to_others[p]
                        size = high if np.int16(abs(value)) == least[p] else low
                        message = np.int16(-size) if np.int16(value ^ parity[p]) < 0 else size
                        messages[address, lane, p] = message
                        sums[column, p] = value + message


@njit(cache=True)
def _unsatisfied(sums: np.ndarray, starts: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """A number for each word that is negative if its signs fail a check."""
    places = sums.shape[1]
    odd, parity = np.zeros(places, np.int16), np.zeros(places, np.int16)
    for visit in range(len(starts) - 1):
        for lane in range(columns.shape[1]):
            for edge in range(starts[visit], starts[visit + 1]):
                column = columns[edge, lane]
                for p in range(places):
                    parity[p] ^= sums[column, p]
            for p in range(places):
                odd[p] |= parity[p]
                parity[p] = 0
    return odd

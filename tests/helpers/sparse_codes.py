"""Small sparse codes with the features of the large ones, and ways to write them to files."""

import random

import numpy as np

DUAL_DIAGONAL = """6 3 6
1  4 -1  1  0 -1
3 -1  2  0  0  0
0  5  4  1 -1  0
"""

PUNCTURED = """7 4 4
0  1 -1  0  0 -1 -1
2 -1  1 -1  0  0 -1
-1 3  2  1 -1  0  0
1  0  3  0 -1 -1  0
0  1  1  1  1  1  1
"""
"""Its first block, which is part of the message, is not sent."""

WEIGHT_TWO = [[[0, 1], [2], [], [0], [3]], [[1], [0, 2], [3], [], [0]], [[2], [1], [0], [1], []]]
"""The shifts of each block, for circulants of 4."""


def expanded(base, size):
    """The matrix of bits whose blocks have these lists of shifts."""
    identity, zero = np.eye(size, dtype=int), np.zeros((size, size), int)
    return np.block(
        [
            [sum((np.roll(identity, s, axis=1) for s in block), zero) for block in row]
            for row in base
        ]
    )


def dense(code):
    """A sparse code's matrix of bits."""
    blocks = range(code.matrix.blocks)
    base = [[[s for b, s in layer if b == at] for at in blocks] for layer in code.matrix.layers]
    return expanded(base, code.matrix.circulant)


def random_rows(n, m, seed=0):
    """The columns of each row of a matrix with three ones in most columns."""
    sockets = list(range(n)) * 3
    random.Random(seed).shuffle(sockets)
    return [sorted(set(sockets[row::m])) for row in range(m)]


def rows_of(matrix):
    return [np.flatnonzero(row).tolist() for row in matrix]


def alist(rows, n):
    columns = [[] for _ in range(n)]
    for number, row in enumerate(rows):
        for column in row:
            columns[column].append(number)
    weights = [list(map(len, lists)) for lists in (columns, rows)]
    lines = [[n, len(rows)], list(map(max, weights)), *weights]
    lines += [[at + 1 for at in each] or [0] for each in (*columns, *rows)]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def written(folder, name, text):
    (folder / name).write_text(text)
    return folder / name

"""Builds a quadtree for each square degree, and packs them into a `.quadtrees` file.

The file is little-endian, and has:

1. 64,800 16-bit numbers, one for each square degree, in rows eastward from 90°S 180°W. A number below 32,768 is the
   square's value. Any other is 32,768 plus the number of its tree.
2. The count of trees, each tree's offset among the trees, and their total length, all of 32 bits.
3. The trees. Each has a byte that counts its values, those values in 16 bits each, and then bits, highest first.
   A 1 is followed by four quarters: south-west, south-east, north-west, north-east. A 0 is followed by the index of a
   value, in as few bits as the count needs.

A value is a row of territories.tsv, counted from 0. In sea.quadtrees it is 1 for sea and 0 for land.
"""

import struct
from typing import Callable, Union

import numpy as np

from countries.outlines import COLUMNS, PIXELS_PER_DEGREE, ROWS, Integers

Tree = Union[int, tuple["Tree", ...]]

# Takes the south-west pixels of squares and their side. Gives each square's value, or DIVIDED.
Judge = Callable[[Integers, int], Integers]

DIVIDED = -1
FIRST_TREE = 0x8000
QUARTERS = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])


def square_keys(pixels: Integers, side: int) -> Integers:
    return pixels[:, 1] // side * COLUMNS + pixels[:, 0] // side


def build(judge: Judge) -> list[Tree]:
    rows, columns = np.mgrid[0:ROWS:PIXELS_PER_DEGREE, 0:COLUMNS:PIXELS_PER_DEGREE]
    return grow(judge, np.column_stack([columns.ravel(), rows.ravel()]), PIXELS_PER_DEGREE)


def grow(judge: Judge, squares: Integers, side: int) -> list[Tree]:
    values = judge(squares, side)
    trees: list[Tree] = values.tolist()
    divided = np.flatnonzero(values == DIVIDED)
    if len(divided) > 0:
        half = side // 2
        quarters = grow(judge, (squares[divided, None] + QUARTERS * half).reshape(-1, 2), half)
        for count, index in enumerate(divided.tolist()):
            four = tuple(quarters[4 * count:4 * count + 4])
            is_uniform = isinstance(four[0], int) and four.count(four[0]) == 4
            trees[index] = four[0] if is_uniform else four
    return trees


def values_of(tree: Tree) -> set[int]:
    return {tree} if isinstance(tree, int) else set().union(*map(values_of, tree))


def bits_of(tree: Tree, codes: dict[int, str]) -> str:
    if isinstance(tree, int):
        return "0" + codes[tree]
    return "1" + "".join(bits_of(quarter, codes) for quarter in tree)


def pack_tree(tree: Tree) -> bytes:
    palette = sorted(values_of(tree))
    width = (len(palette) - 1).bit_length()
    bits = bits_of(tree, {value: f"{index:0{width}b}" for index, value in enumerate(palette)})
    bits += "0" * (-len(bits) % 8)
    return struct.pack(f"<B{len(palette)}H", len(palette), *palette) + int(bits, 2).to_bytes(len(bits) // 8, "big")


def pack(trees: list[Tree]) -> bytes:
    squares = []
    offsets: list[int] = []
    body = bytearray()
    for tree in trees:
        if isinstance(tree, int):
            squares.append(tree)
        else:
            squares.append(FIRST_TREE + len(offsets))
            offsets.append(len(body))
            body += pack_tree(tree)
    return struct.pack(f"<{len(squares)}H{len(offsets) + 2}i", *squares, len(offsets), *offsets, len(body)) + body

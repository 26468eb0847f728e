"""The exercises of lesson 5, on blocks of imprimitivity and circulant matrices."""

from typing import Any

import numpy as np

from ...exact import automorphism_group
from ...filters import Circulant
from ...groups import Permutation
from ..answers import (
    listed,
    read_nodes,
    read_numbers,
    read_pattern,
    read_permutation,
    require,
    require_symmetry,
)
from ..networks import HEXAGON, MOTOR_MIRROR, TANGLE, ideal_circuit


def side_is_no_block(answer: Any) -> None:
    symmetry = read_permutation(answer, HEXAGON)
    require_symmetry(symmetry, HEXAGON)
    image = {symmetry("a"), symmetry("b")}
    shared = image & {"a", "b"}
    require(len(shared) != 2, "This sends the set onto itself, which a block allows.")
    require(
        shared, f"This sends the set to {listed(image)}, clear of itself, which a block allows."
    )


def block_of_three(answer: Any) -> None:
    block = set(read_nodes(answer, HEXAGON))
    require(len(block) == 3, f"Give three nodes. You gave {len(block)}.")
    for symmetry in automorphism_group(HEXAGON):
        image = set(map(symmetry, block))
        hint = f"{symmetry} sends your set to {listed(image)}, which overlaps it only in part."
        require(image == block or not image & block, hint)


def first_row(answer: Any) -> None:
    row = read_numbers(answer.row if isinstance(answer, Circulant) else answer)
    require(len(row) == 6, "Give six numbers, one for each node of the ring.")
    require(row[0] == 0, "The first entry is the link from the first node to itself.")
    hint = "Links go both ways round the ring. The last node is a neighbour of the first."
    require(row[1:] == row[:0:-1], hint)
    hint = "Entry k is the weight of the link to the node k places on, counting from k = 0."
    require(row == [0, 2, 0, 5, 0, 2], hint)


def circulant_order(answer: Any) -> None:
    order = read_nodes(answer, TANGLE)
    require(len(order) == len(TANGLE.nodes), "List all seven nodes.")
    matrix = TANGLE.subnetwork(order).to_numpy()
    for k in range(1, len(order)):
        hint = f"The row of {order[k]} is not the row of {order[k - 1]} shifted right. "
        hint += "Find a symmetry that is one long cycle."
        require(np.array_equal(matrix[k], np.roll(matrix[k - 1], 1)), hint)


def silenced_pattern(answer: Any) -> None:
    pattern = read_pattern(answer, 4)
    output = Circulant([0, 1, 0, 1]).matrix @ pattern
    for place, value in enumerate(output, start=1):
        hint = f"Entry {place} of the output is not 0. It is the sum of two neighbours' activities."
        require(abs(value) < 1e-9, hint)


def another_motor_block(answer: Any) -> None:
    block = set(read_nodes(answer, ideal_circuit()))
    mirror = Permutation(MOTOR_MIRROR)
    outside = block - set(mirror)
    require(not outside, f"Use only the sector's eight neurons, and not {listed(outside)}.")
    require(len(block) == 4, f"Give four neurons. You gave {len(block)}.")
    image = set(map(mirror, block))
    require(image != block, "The mirror sends this set onto itself, and not onto the other four.")
    require(not image & block, f"Your set and its mirror image share {listed(image & block)}.")
    ring = {"VB2", "DB3", "DB2", "VB1"}
    require(ring not in (block, image), "That is one of the paper's own blocks. Find another.")


EXERCISES = {
    "5.1": side_is_no_block,
    "5.2": block_of_three,
    "5.3": first_row,
    "5.4": circulant_order,
    "5.5": silenced_pattern,
    "5.6": another_motor_block,
}

"""Rings, renamed and shuffled, with default options.

Arguments: a part, and then what it takes.

    fly ring-hemibrain-pooled_edges.csv    whole and cut; its table of nodes has type, side and next
    made [MADE.py]                         the tests' rings, and those of a file of makers
"""

import sys

import numpy as np
from common import heading, row, timed
from makers import bump_ring, renamed
from structure import from_maker, makers_in

import groupnet as gn

PLACES = range(5, 17)


def found(net, turn):
    """Return the seconds, the result, and whether it supports the rotation and says "ring"."""
    blind, old = renamed(net, 0)
    seconds, result = timed(gn.analyze, blind)
    new = {node: name for name, node in old.items()}
    orbit = {v: x[0] for s in result.sectors if s.supported for x in s.group.orbits for v in x}
    share = np.mean([orbit.get(new[a], a) == orbit.get(new[b]) for a, b in turn.items()])
    held = gn.Permutation({new[a]: new[b] for a, b in turn.items()}) in result.group
    return seconds, result, share, held and "a ring of" in result.summary


def fly(path):
    net = gn.load(path, node_table=path.replace("_edges", "_nodes"))
    kind, side, turn = (net.node_data[x] for x in ("type", "side", "next"))
    cuts = {"whole": list(net)}
    cuts |= {f"without {x}": [v for v in net if kind[v] != x] for x in sorted(set(kind.values()))}
    cuts["left side"] = [v for v in net if side.get(v) != "R"]
    heading("Cut", "Nodes", "Seconds", "Group", "Saving", "Steps in a supported orbit", "The ring")
    for name, nodes in cuts.items():
        seconds, result, share, held = found(net.subnetwork(nodes), {v: turn[v] for v in nodes})
        facts = f"{seconds:.0f}", result.group.name, f"{result.saving:,.0f}", f"{share:.0%}"
        row(name, len(nodes), *facts, "yes" if held else "no")


def made(*paths):
    def of_file(module, places):
        net = from_maker(lambda rng: module.ring(rng, places))(np.random.default_rng(1000 + places))
        return net, {v: int(name[1:]) for v, name in net.node_data["next"].items()}

    kinds = {
        "leaning kernels": lambda k: bump_ring(k, 5, 1000 + k),
        "even kernels": lambda k: bump_ring(k, 5, 1000 + k, mirrored=True),
    }
    for module in map(makers_in, paths):
        kinds["file of makers"] = lambda k, module=module: of_file(module, k)
    heading("Rings of 5 to 16 places", "Found whole and supported", "With a mirror", "Seconds")
    for name, make in kinds.items():
        seconds, results, shares, held = zip(*(found(*make(k)) for k in PLACES), strict=True)
        whole = sum(x and share == 1 for x, share in zip(held, shares, strict=True))
        mirrors = sum(x.group.order == 2 * k for x, k in zip(results, PLACES, strict=True))
        row(name, f"{whole} of {len(PLACES)}", mirrors, f"{min(seconds):.0f} to {max(seconds):.0f}")


if __name__ == "__main__":
    gn.analyze(gn.load("forward-gap"), restarts=1, search_samples=1)  # compile
    globals()[sys.argv[1]](*sys.argv[2:])

"""Read seeded mutations of the samples, under a cap on time and memory: ``fuzz.py FIRST LAST``.

Each must end in a network or an InputError. It runs as a process of its own, so a crash is seen.
"""

import faulthandler
import io
import random
import re
import resource
import sys
import tempfile
import traceback
import warnings
import zipfile
from pathlib import Path

from samples import SAMPLES, UNNAMED, zipped

import groupnet as gn

SECONDS, BYTES = 20, 6 * 2**30  # of address space, which threads reserve freely
PIECES = [
    *(bytes([c]) for c in b"\0\xff\n\r\t ,;:\"'#%*{}[]()<>&-."),
    *(b"99999999", b"9" * 5000, b"1e999", b"-1", b"nan", b"#N/A", b"null", b"true", b"[]", b"{}"),
    *(text.encode() for text in ("²", "٣", "\u2028", "\\ud800", "&#55296;")),
]
OPTIONS = [{}] * 6 + [
    {"binary": True},
    {"directed": False},
    {"senders": "columns"},
    {"weight": "weight"},
    {"columns": "1,2"},
    {"sheet": "1"},
    *({"format": name} for name in ("sif", "adjlist", "gdf", "pajek", "json", "mtx", "dimacs")),
]


def mutated(data, rng):
    if zipfile.is_zipfile(io.BytesIO(data)) and rng.random() < 0.8:  # get past the checksums
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
        name = rng.choice([x for x in members if not x.startswith(("docProps", "xl/theme"))])
        return zipped(**members | {name: mutated(members[name], rng)})
    for _ in range(rng.choice([1, 1, 2, 5])):
        low = rng.randrange(len(data) + 1)
        high = low + rng.choice([0, 1, 1, 4, 30, len(data)])
        if rng.random() < 0.3 and (words := list(re.finditer(rb'"[^"]*"|\w+', data))):
            low, high = rng.choice(words).span()
        piece = rng.choice(PIECES)
        options = (
            b"",
            piece,
            piece,
            rng.randbytes(high - low),
            data[low:high][:200] * 40,
            piece[:9] * 30_000,
        )
        data = data[:low] + rng.choices(options, [5, 5, 5, 5, 3, 1])[0] + data[high:]
    return data


def main(first, last):
    resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))
    warnings.simplefilter("error", RuntimeWarning)
    warnings.simplefilter("ignore", gn.Notice)
    samples, failures = list((SAMPLES | UNNAMED).items()), 0
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(first, last):
            rng, (name, data) = random.Random(seed), samples[seed % len(samples)]
            (path := Path(folder, name)).write_bytes(mutated(data, rng))
            print(seed, name, end="\r", flush=True)
            faulthandler.dump_traceback_later(SECONDS, exit=True)
            try:
                gn.load(path, **rng.choice(OPTIONS))
            except gn.InputError:
                pass
            except Exception:
                failures += 1
                print(seed, name, traceback.format_exc(limit=-2)[-700:], file=sys.stderr)
    return failures


if __name__ == "__main__":
    sys.exit(bool(main(*map(int, sys.argv[1:]))))

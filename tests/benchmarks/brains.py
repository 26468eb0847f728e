"""Whole brains through ``analyze --epsilon 1``, with the verdict and the report.

Arguments: files NAME_edges.csv, as for mirror.py. Give the smallest first, as the peak of memory
never falls. It includes reading.
"""

import resource
import sys
import tempfile
from pathlib import Path

from common import heading, row, timed
from mirror import from_file

import groupnet as gn

if __name__ == "__main__":
    gn.analyze(gn.load("varshney2011"), restarts=1, samples=9)  # compile
    columns = "Nodes", "Links", "Pairs in supported orbits", "Seconds", "Report", "Peak memory"
    heading("Brain", *columns)
    for path in sys.argv[1:]:
        net, truth, _ = from_file(path)
        seconds, result = timed(gn.analyze, net, epsilon=1)
        with tempfile.TemporaryDirectory() as folder:
            more, _ = timed(gn.save_report, result, Path(folder) / "report.html")
        orbit = {v: x[0] for s in result.sectors if s.supported for x in s.group.orbits for v in x}
        share = sum(len({orbit.get(v, v) for v in pair}) == 1 for pair in truth) / len(truth)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
        sizes = Path(path).name.removesuffix("_edges.csv"), f"{len(net):,}", f"{net.link_count:,}"
        row(*sizes, f"{share:.1%}", f"{seconds:.0f}", f"{more:.0f}", f"{peak:.1f} GB")

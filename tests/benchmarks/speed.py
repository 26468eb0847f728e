"""``analyze`` with its defaults, beside another checkout of groupnet, in turns.

Arguments: that checkout's folder, and then any files to add to the bundled networks.
"""

import subprocess
import sys
from pathlib import Path

from common import heading, row

import groupnet as gn

RUN = """
import sys, time, warnings
import groupnet as gn
warnings.simplefilter("ignore")
gn.analyze(gn.load("forward-gap"), restarts=1, search_samples=1)
net, times = gn.load(sys.argv[1]), []
for seed in range(3 if len(net) < 100 else 1):
    start = time.perf_counter()
    saving = gn.analyze(net, rng=seed).saving
    times.append(time.perf_counter() - start)
print(sum(times) / len(times), saving)
"""


def measured(folder, source):
    """Python imports the package that lies in the folder where it starts."""
    printed = subprocess.check_output([sys.executable, "-c", RUN, source], cwd=folder, text=True)
    return map(float, printed.split())


if __name__ == "__main__":
    other, *files = (str(Path(x).resolve()) for x in sys.argv[1:])
    heading("Network", "Seconds", "The other's", "Ratio", "Saving, nats", "The other's")
    for source in [*list(gn.list_datasets())[:4], "varshney2011", *files]:
        (ours, saving), (theirs, their_saving) = (
            measured(x, source) for x in (Path(__file__).parents[2], other)
        )
        times = (f"{x:.1f}" for x in (ours, theirs, theirs / ours))
        row(Path(source).name, *times, f"{saving:,.0f}", f"{their_saving:,.0f}")

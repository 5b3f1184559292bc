"""Print the table of ratios. Names on the command line pick some of the benchmarks."""

import argparse
import importlib
import os

from benchmarks.timing import HEADER

NAMES = ["spectra", "rocking", "inelastic", "compatible", "secondary", "explorers", "ensembles"]

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("names", nargs="*", metavar="name", help=f"any of: {', '.join(NAMES)}")
names = parser.parse_args().names or NAMES
if unknown := set(names) - set(NAMES):
    parser.error(f"no benchmark is named {', '.join(sorted(unknown))}")
os.environ["TQDM_DISABLE"] = "1"
print(HEADER)
for name in names:
    for row in importlib.import_module(f"benchmarks.{name}").rows():
        print(row, flush=True)

"""`python3 run.py installer -o DIR`."""

import argparse
import sys
from pathlib import Path

from installer.build import build
from installer.component import CannotBuild

parser = argparse.ArgumentParser("run.py installer", description="Build the Windows installer.")
parser.add_argument("-o", "--output", required=True, type=Path, metavar="DIR")
try:
    for made in build(parser.parse_args().output):
        print(f"{made} ({made.stat().st_size / 1e6:.1f} MB)")
except (CannotBuild, OSError) as error:
    print(f"pilotstaff: {error}", file=sys.stderr)
    sys.exit(2)

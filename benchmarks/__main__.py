"""python -m benchmarks [peers] [start] [tasks] [sizes] [variants]"""

import compileall
import os
import platform
import sys
from pathlib import Path

import symctl
from benchmarks import peers, start, targets

SECTIONS = {
    "peers": peers.report,
    "start": start.report,
    "tasks": targets.tasks,
    "sizes": targets.sizes,
    "variants": targets.variants,
}

if __name__ == "__main__":
    compileall.compile_dir(Path(symctl.__file__).parent, quiet=1)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in sys.argv[1:] or SECTIONS:
        print(f"\n{name}")
        SECTIONS[name]()

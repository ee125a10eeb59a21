"""The `tactus` command of an installed package, which is also `python -m tactus`."""

import os
import sys

from ._run import COMMAND, environment


def main() -> None:
    os.execve(COMMAND, ["tactus", *sys.argv[1:]], environment())


if __name__ == "__main__":
    main()

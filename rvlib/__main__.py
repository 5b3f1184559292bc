"""`python -m rvlib` is the `rvlib` command."""

import sys

from rvlib._command import main

if __name__ == "__main__":
    sys.exit(main())

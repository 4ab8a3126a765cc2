"""Starts the server that lies beside this file, whatever else is installed.

The extension runs it with `python -I`, which keeps the opened folder and PYTHONPATH out of the way.
"""

import os
import sys

sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))

if __name__ == "__main__":
    from owl_lsp.cli.main import main

    sys.exit(main())

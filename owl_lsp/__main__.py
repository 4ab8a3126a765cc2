"""Lets `python -m owl_lsp` stand in for `owl-lsp`."""

from owl_lsp.cli.main import main

if __name__ == "__main__":
    main()

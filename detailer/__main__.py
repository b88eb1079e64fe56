"""Lets `python -m detailer` stand for the `detailer` command."""

from detailer.cli import main

if __name__ == "__main__":
    main()

"""Fails unless each picture of a printed plate shows a drawing: python inked.py PICTURE..."""

import sys
from pathlib import Path

from PIL import Image, ImageOps

PAPER = 230  # grey levels from here up
MARGIN = 0.12  # of the shorter side; left out, so that a frame alone does not pass
LEAST_INK = 0.003


def inked_share(path: Path) -> float:
    with Image.open(path) as page:
        histogram = ImageOps.crop(page.convert("L"), round(min(page.size) * MARGIN)).histogram()
    return sum(histogram[:PAPER]) / sum(histogram)


if __name__ == "__main__":
    shares = {path.stem: inked_share(path) for path in map(Path, sys.argv[1:])}
    for name, share in shares.items():
        print(f"{name}: {share:.1%} inked{'' if share >= LEAST_INK else ', BLANK'}")
    sys.exit(min(shares.values()) < LEAST_INK)

"""Lays out and checks seeded random buildings: python -m tests.survey"""

import argparse
import json
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import detailer
from tests.random_buildings import is_sensible, random_building

LEAST_CLEAN_SHARE = 0.95


@dataclass(frozen=True)
class Outcome:
    seed: int
    errors: tuple[str, ...] = ()  # named by the product
    silent: str = ""  # a fault that the product did not name


def surveyed(seed, audit=None):
    with tempfile.TemporaryDirectory() as folder:
        source, out = Path(folder, f"{seed}.design.json"), Path(folder, "out")
        source.write_text(json.dumps(random_building(seed)), encoding="utf-8")
        try:
            result = detailer.build(source, out, only="ifc,schedule") if audit else detailer.check(source)
        except detailer.InputError as error:
            return Outcome(seed, (f"refused: {error}",))
        errors = tuple(f"{f.rule}, {f.member}: {f.message}" for f in result.findings if f.severity == "error")
        if errors or not audit:
            return Outcome(seed, errors)
        outside = subprocess.run([*shlex.split(audit), str(out)], capture_output=True, text=True)
        return Outcome(seed, silent=outside.stdout + outside.stderr if outside.returncode else "")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--audit", help="a command that is given each clean building's output folder")
    options = parser.parse_args()
    outcomes = []
    with ProcessPoolExecutor() as pool:
        seeds = range(options.first, options.first + options.count)
        for outcome in pool.map(partial(surveyed, audit=options.audit), seeds):
            outcomes.append(outcome)
            said = outcome.silent or (outcome.errors or ("clean",))[0]
            print(f"{outcome.seed}{'' if is_sensible(outcome.seed) else ' (squeezed)'}: {said}", flush=True)
    sensible = [outcome for outcome in outcomes if is_sensible(outcome.seed)]
    clean = sum(not (outcome.errors or outcome.silent) for outcome in sensible)
    silent = sum(bool(outcome.silent) for outcome in outcomes)
    print(f"{clean} of {len(sensible)} sensibly sized buildings are clean")
    if options.audit:
        print(f"{silent} pass the checks and fail the audit")
    return int(bool(silent) or clean < LEAST_CLEAN_SHARE * len(sensible))


if __name__ == "__main__":
    sys.exit(main())

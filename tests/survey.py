"""Lays out and checks seeded random buildings, or designs seeded briefs: python -m tests.survey"""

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
from tests.random_briefs import random_brief
from tests.random_buildings import is_sensible, random_building

LEAST_CLEAN_SHARE = 0.95


@dataclass(frozen=True)
class Outcome:
    seed: int
    errors: tuple[str, ...] = ()  # named by the product
    silent: str = ""  # a fault that the product did not name


def surveyed(seed, audit=None, briefs=False, apart=False):
    with tempfile.TemporaryDirectory() as folder:
        source, out = Path(folder, f"{seed}.json"), Path(folder, "out")
        source.write_text(json.dumps((random_brief if briefs else random_building)(seed)), encoding="utf-8")
        try:
            if apart:
                detailer.design(source, source := Path(folder, "design.json"))
            result = detailer.build(source, out, only="ifc,schedule") if audit else detailer.check(source)
        except detailer.InputError as error:
            return Outcome(seed, (f"refused: {error}",))
        faults = ("error", "unchecked") if briefs else ("error",)
        errors = tuple(f"{f.rule}, {f.member}: {f.message}" for f in result.findings if f.severity in faults)
        if errors or not audit:
            return Outcome(seed, errors)
        outside = subprocess.run([*shlex.split(audit), str(out)], capture_output=True, text=True)
        return Outcome(seed, silent=outside.stdout + outside.stderr if outside.returncode else "")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--audit", help="a command that is given each clean building's output folder")
    parser.add_argument("--briefs", action="store_true", help="where nothing may be left unchecked either")
    parser.add_argument("--apart", action="store_true", help="design first, then check the design results")
    options = parser.parse_args()
    outcomes, sensible = [], []
    with ProcessPoolExecutor() as pool:
        seeds = range(options.first, options.first + options.count)
        survey = partial(surveyed, audit=options.audit, briefs=options.briefs, apart=options.apart)
        for outcome in pool.map(survey, seeds):
            outcomes.append(outcome)
            is_squeezed = not (options.briefs or is_sensible(outcome.seed))
            sensible += [] if is_squeezed else [outcome]
            said = outcome.silent or (outcome.errors or ("clean",))[0]
            print(f"{outcome.seed}{' (squeezed)' * is_squeezed}: {said}", flush=True)
    clean = sum(not (outcome.errors or outcome.silent) for outcome in sensible)
    silent = sum(bool(outcome.silent) for outcome in outcomes)
    print(f"{clean} of {len(sensible)} sensibly sized buildings are clean")
    if options.audit:
        print(f"{silent} pass the checks and fail the audit")
    return int(bool(silent) or clean < LEAST_CLEAN_SHARE * len(sensible))


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Shows that reading is linear: ten times the arcs cost at most twelve times the time and memory.

Runs `petriveil validate` on generated nets of two sizes, in each form that a net can come in.
Exits with status 1 if a ratio is over the bound. Needs a Unix system, and only the standard library.
"""

from __future__ import annotations

import argparse
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from measure import Run, agree, heading, in_turns, row, run

GROWTH = 10
BOUND = 12
ARCS_PER_TRANSITION = 4
GRAMMAR = "http://www.pnml.org/version-2009/grammar"


def arcs_of(transition: int, size: int) -> list[tuple[str, str]]:
    """Two near places and two far ones, so that looking them up is not all in the cache."""
    name, far = f"t{transition}", transition * 7919
    inputs = [(f"p{place % size}", name) for place in (transition, far)]
    return inputs + [(name, f"p{place % size}") for place in (transition + 1, far + 1)]


def pnml_lines(size: int) -> Iterator[str]:
    yield f'<pnml xmlns="{GRAMMAR}/pnml"><net id="ring" type="{GRAMMAR}/ptnet"><page id="page">\n'
    marking = "<initialMarking><text>1</text></initialMarking>"
    for i in range(size):
        yield f'<place id="p{i}"><name><text>place {i}</text></name>{marking}</place>\n'
        yield f'<transition id="t{i}"><name><text>step {i}</text></name></transition>\n'
    for i in range(size):
        for j, (source, target) in enumerate(arcs_of(i, size)):
            yield f'<arc id="a{i}.{j}" source="{source}" target="{target}"/>\n'
    yield "</page></net></pnml>\n"


def tina_lines(size: int) -> Iterator[str]:
    for i in range(size):
        (a, _), (b, _), (_, c), (_, d) = arcs_of(i, size)
        yield f"pl p{i} (1)\ntr t{i} {a} {b} -> {c} {d}\n"


def symmetric_lines(size: int) -> Iterator[str]:
    """One coloured place and one coloured transition, which unfold to `size` of each."""
    sort, x = '<usersort declaration="C"/>', '<variable refvariable="x"/>'
    both = f"<add><subterm>{x}</subterm><subterm><successor><subterm>{x}</subterm></successor></subterm></add>"
    yield f'<pnml xmlns="{GRAMMAR}/pnml"><net id="ring" type="{GRAMMAR}/symmetricnet"><page id="page">\n'
    yield f'<place id="p"><type><structure>{sort}</structure></type>\n'
    yield f'<hlinitialMarking><structure><all>{sort}</all></structure></hlinitialMarking></place><transition id="t"/>\n'
    for source, target in ("pt", "tp"):
        yield f'<arc id="{source}{target}" source="{source}" target="{target}">'
        yield f"<hlinscription><structure>{both}</structure></hlinscription></arc>\n"
    yield '</page><declaration><structure><declarations><namedsort id="C" name="C"><cyclicenumeration>\n'
    yield from (f'<feconstant id="c{i}" name="{i}"/>\n' for i in range(size))
    yield f'</cyclicenumeration></namedsort><variabledecl id="x" name="x">{sort}</variabledecl>\n'
    yield "</declarations></structure></declaration></net></pnml>\n"


def write(path: Path, lines: Iterator[str]) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(lines)
    return path


def write_archive(stem: Path, size: int) -> Path:
    path = stem.with_suffix(".tgz")
    with tarfile.open(path, "w:gz", compresslevel=6) as archive:
        archive.add(write(stem, pnml_lines(size)), "Ring/model.pnml")
    return path


FORMS: dict[str, Callable[[Path, int], Path]] = {
    "PNML": lambda path, size: write(path, pnml_lines(size)),
    "contest archive": write_archive,
    "TINA .net": lambda path, size: write(path, tina_lines(size)),
    "symmetric net": lambda path, size: write(path, symmetric_lines(size)),
}


def validate(binary: Path, net: Path, size: int) -> Run:
    result = run(binary, "validate", net, "--format", "json")
    agree(net.name, size, *(result.json().get(key) for key in ("places", "transitions", "tokens")))
    return result


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="a release build of petriveil")
    parser.add_argument("--arcs", type=int, default=400_000, help="in the smaller net (default: %(default)s)")
    parser.add_argument("--runs", type=int, default=5, help="to take the median of (default: %(default)s)")
    options = parser.parse_args()
    sizes = [options.arcs // ARCS_PER_TRANSITION * factor for factor in (1, GROWTH)]

    few, many = (f"{size * ARCS_PER_TRANSITION:,} arcs" for size in sizes)
    heading("Reading", "form", few, many, "time ratio", "memory ratio")
    worst = 0.0
    for form, generate in FORMS.items():
        with tempfile.TemporaryDirectory() as folder:
            nets = [(generate(Path(folder) / f"ring-{size}", size), size) for size in sizes]
            small, large = in_turns([partial(validate, options.binary.resolve(), *net) for net in nets], options.runs)
        ratios = large.seconds / small.seconds, large.peak_bytes / small.peak_bytes
        row(form, small, large, *(f"{ratio:.1f}" for ratio in ratios))
        worst = max(worst, *ratios)
    print(f"\nThe worst ratio is {worst:.1f}; the bound is {BOUND}.")
    return int(worst > BOUND)


if __name__ == "__main__":
    sys.exit(main())

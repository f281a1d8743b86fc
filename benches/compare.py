#!/usr/bin/env python3
"""Runs petriveil and its peers in turn, checks that their answers agree, and prints medians as Markdown."""

from __future__ import annotations

import argparse
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import mata_peer
import nets
import spin_peer
from measure import Run, agree, duration, heading, in_turns, row, run
from nets import Question

HERE = Path(__file__).resolve().parent
ENGINE_SECONDS = 20


class Bench(NamedTuple):
    binary: Path
    contest: Path | None
    scratch: Path
    rounds: int

    def net(self, model: str) -> Path | None:
        """The file of a generated net, or of a contest model if it is at hand."""
        if "\n" in model:
            (self.scratch / "generated.net").write_text(model)
            return self.scratch / "generated.net"
        if self.contest and (archive := self.contest / f"{model}.tgz").exists():
            return archive
        print(f"skipping {model}: name a folder that holds {model}.tgz", file=sys.stderr)
        return None

    def each(self, questions: list[Question]) -> Iterator[tuple[Question, Path]]:
        return ((question, net) for question in questions if (net := self.net(question.model)))

    def ours(self, *words: object) -> Callable[[], Run]:
        return partial(run, self.binary, *words, "--format", "json")

    def check(self, question: Question, net: Path, *more: object) -> Callable[[], Run]:
        return self.ours("check", net, *question.flags(), "--notion", question.notion, *more)


def answer(result: Run) -> tuple[str, int | None]:
    out = result.json()
    return out["verdict"], out["witness"] and len(out["witness"]["before"] + out["witness"]["after"])


def start_up(bench: Bench) -> None:
    heading("A sample net, whole process", "command", "time")
    for command in ("check", "summary"):
        (result,) = in_turns([partial(run, bench.binary, command, HERE.parent / "pnml-samples/vault.pnml")], 50)
        row(f"`{command} vault.pnml`", duration(result.seconds))


def state_spaces(bench: Bench) -> None:
    if not spin_peer.is_installed():
        return print(f"skipping Spin: {spin_peer.INSTALL}", file=sys.stderr)
    columns = ("Spin", "one thread", "times Spin's speed", "bytes a marking", "two threads", "gain")
    heading("`stats` beside Spin", "net", "markings", *columns)
    ratios = []
    for name, model in [
        *((name, name) for name in nets.STATE_SPACES),
        ("pipeline, 4 stations of 3", nets.pipeline(4, 3)),
    ]:
        if not (net := bench.net(model)):
            continue
        markings = bench.ours("stats", net)().json()["markings"]
        verifier = spin_peer.verifier(bench.ours("graph", "net", net)().json(), markings, bench.scratch)
        spin, one, two = in_turns([verifier, *(bench.ours("stats", net, "--threads", n) for n in (1, 2))], bench.rounds)
        agree(name, spin_peer.markings(spin), one.json()["markings"], two.json()["markings"])
        ratio, gain = spin.seconds / one.seconds, one.seconds / two.seconds
        ratios += [ratio] if name == model else []
        size = f"{one.peak_bytes / markings:.0f} (Spin {spin.peak_bytes / markings:.0f})"
        row(name, f"{markings:,}", spin, one, f"{ratio:.1f}", size, duration(two.seconds), f"{gain:.2f}")
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(f"\nOver the contest nets, the geometric mean is {mean:.1f} times Spin's speed.")


def mata(graph: Path, way: str, seconds: float) -> Run:
    result = run(sys.executable, HERE / "mata_peer.py", graph, way, seconds)
    return result._replace(seconds=result.json()["seconds"] if result.output else float("inf"))


def inclusions(bench: Bench) -> None:
    if not mata_peer.is_installed():
        return print(f"skipping Mata: {mata_peer.INSTALL}", file=sys.stderr)
    heading("`check` beside Mata", "question", "basis markings", "Mata", "one thread", "times Mata's speed")
    for question, net in bench.each(nets.INCLUSIONS):
        graph = bench.scratch / "basis.json"
        run(bench.binary, "graph", "basis", net, *question.flags(), "--format", "json", "-o", graph)
        size = bench.ours("stats", net, "--basis", *question.flags())().json()["basis_markings"]
        # Mata gets the better of its two ways. The second runs no longer than the first took.
        reduced = mata(graph, "reduced", mata_peer.SECONDS)
        plain = mata(graph, "plain", min(reduced.seconds + 1, mata_peer.SECONDS))
        way, first = ("reduced", reduced) if reduced.seconds <= plain.seconds else ("plain", plain)
        ours = bench.check(question, net, "--threads", 1)
        if first.seconds > 10:
            peer, own = first, in_turns([ours], bench.rounds)[0]
        else:
            peer, own = in_turns([partial(mata, graph, way, mata_peer.SECONDS), ours], bench.rounds)
        if peer.output:
            agree(question.name, peer.json()["verdict"], own.json()["verdict"])
            row(question.name, f"{size:,}", f"{peer} ({way})", own, f"{peer.seconds / own.seconds:,.1f}")
        else:
            row(
                question.name,
                f"{size:,}",
                f"over {mata_peer.SECONDS} s",
                own,
                f"over {mata_peer.SECONDS / own.seconds:,.0f}",
            )


def engines(bench: Bench) -> None:
    names = ("auto", "two-way", "full")
    heading("The engines, on one thread", "question", "verdict", *(f"`{name}`" for name in names))
    for question, net in bench.each(nets.ENGINES):
        limits = ("--threads", 1, "--timeout", ENGINE_SECONDS, "--max-memory", "4G")
        contenders = [bench.check(question, net, "--engine", name, *limits) for name in names]
        finishers = [contender for contender in contenders if answer(contender())[0] != "unknown"]
        results = dict(zip(finishers, in_turns(finishers, bench.rounds), strict=True))
        answers = [answer(result) for result in results.values()]
        agree(question.name, *answers)
        verdict = "unknown" if not answers else f"leaks in {answers[0][1]}" if answers[0][1] is not None else "opaque"
        row(question.name, verdict, *(results.get(c, f"over {ENGINE_SECONDS} s or 4 GB") for c in contenders))


def threads(bench: Bench) -> None:
    heading("`check` on two threads", "question", "markings stored", "one thread", "two threads", "gain")
    for question, net in bench.each(nets.THREADS):
        one, two = in_turns([bench.check(question, net, "--threads", n) for n in (1, 2)], bench.rounds)
        agree(question.name, *((result.json()["verdict"], result.json()["witness"]) for result in (one, two)))
        row(question.name, f"{one.json()['explored']['markings']:,}", one, two, f"{one.seconds / two.seconds:.2f}")


PARTS = {"start-up": start_up, "spin": state_spaces, "mata": inclusions, "engines": engines, "threads": threads}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("contest", type=Path, nargs="?", help="a folder of Model Checking Contest archives")
    parser.add_argument("--binary", type=Path, default=HERE.parent / "target/release/petriveil")
    parser.add_argument("--rounds", type=int, default=5, help="to take the median of (default: %(default)s)")
    parser.add_argument("--only", choices=PARTS, action="append", help="run this part alone; may be repeated")
    options = parser.parse_args()
    if not options.binary.is_file():
        sys.exit(f"no binary at {options.binary}: run `cargo build --release`")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.binary.resolve(), options.contest, Path(scratch), options.rounds)
        for part in options.only or PARTS:
            PARTS[part](bench)


if __name__ == "__main__":
    main()

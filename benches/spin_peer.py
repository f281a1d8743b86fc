"""Spin as a peer for counting markings: the net as a Promela loop of guarded steps."""

from __future__ import annotations

import re
import shutil
import subprocess
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from measure import Run, run

INSTALL = "install Spin and a C compiler, for instance with `apt-get install spin gcc`"


def is_installed() -> bool:
    return bool(shutil.which("spin") and shutil.which("cc"))


def promela(net: dict[str, Any]) -> str:
    """`net` is the output of `graph net`, for a plain net with under 256 tokens a place."""
    places = [node for node in net["nodes"] if node["kind"] == "place"]
    variable = {place["id"]: f"p{number}" for number, place in enumerate(places)}
    guards: dict[str, list[str]] = defaultdict(list)
    changes: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
    for arc in net["edges"]:
        if arc["kind"] == "input":
            guards[arc["to"]].append(f"{variable[arc['from']]} >= {arc['weight']}")
            changes[arc["to"]][variable[arc["from"]]] -= arc["weight"]
        else:
            changes[arc["from"]][variable[arc["to"]]] += arc["weight"]
    lines = [f"byte {variable[place['id']]} = {place['tokens']};" for place in places]
    lines += ["active proctype net() {", "end: do"]
    for transition, change in changes.items():
        updates = "; ".join(f"{place} = {place} + ({by})" for place, by in change.items() if by) or "skip"
        lines.append(f":: d_step {{ {' && '.join(guards[transition]) or 'true'} -> {updates} }}")
    return "\n".join([*lines, "od }"])


def verifier(net: dict[str, Any], markings: int, folder: Path) -> Callable[[], Run]:
    """Compiles the verifier, and returns what runs it with a hash table of at least two slots a marking."""
    (folder / "net.pml").write_text(promela(net))
    # Without -o2, Spin leaves places that nothing reads out of its states.
    subprocess.run(["spin", "-o2", "-a", "net.pml"], cwd=folder, check=True, capture_output=True)
    flags = ["-O2", "-DSAFETY", "-DBFS", "-DNOREDUCE", "-DMEMLIM=8192"]
    subprocess.run(["cc", *flags, "-o", "pan", "pan.c"], cwd=folder, check=True, capture_output=True)
    return lambda: run("./pan", f"-w{markings.bit_length() + 1}", cwd=folder)


def markings(result: Run) -> int | None:
    stored = re.search(r"(\d+) states, stored", result.output)
    return int(stored[1]) if stored else None

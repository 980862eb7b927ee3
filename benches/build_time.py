#!/usr/bin/env python3
"""Measures what horner costs at build time, beside its peers. Prints a Markdown table.

With `--write-docs`, it also puts the table into docs/performance.md.
"""

import random
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

RUNTIME = Path(__file__).resolve().parent.parent / "horner-runtime"
# Cargo builds a path dependency incrementally, which it does not do for the peers from the registry.
HORNER = f"""horner-runtime = {{ path = "{RUNTIME}" }}
[profile.dev.package."*"]
incremental = false"""
ROUNDS = 3


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Crate:
    """A library with one dependency, built in the debug profile."""

    def __init__(self, folder: Path, dependency: str) -> None:
        self.folder = folder
        (folder / "src").mkdir(parents=True)
        (folder / "src/lib.rs").write_text("")
        (folder / "Cargo.toml").write_text(
            f'[package]\nname = "user"\nedition = "2024"\n[workspace]\n[dependencies]\n{dependency}\n'
        )
        subprocess.run(["cargo", "fetch", "-q"], cwd=folder, check=True)

    def build(self, source: str, discard: str = "target/debug/incremental") -> float:
        """The CPU seconds of a build, which other load disturbs less than its wall time."""
        shutil.rmtree(self.folder / discard, ignore_errors=True)
        (self.folder / "src/lib.rs").write_text(source)
        start = cpu_seconds()
        subprocess.run(["cargo", "build", "-q", "--offline"], cwd=self.folder, check=True)
        return cpu_seconds() - start


def least(*builds: Callable[[], float]) -> list[float]:
    """The least time of each, over interleaved rounds."""
    rounds = [[build() for build in builds] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds)]


def decimals(count: int) -> list[str]:
    return [f"{random.uniform(0.1, 9):.6f}" for _ in range(count)]


def poly(ascending: list[str], options: str = "") -> str:
    terms = (f"{c}x^{k}" if k else c for k, c in enumerate(ascending))
    return f"horner_runtime::poly!({' + '.join(terms)}{options})"


def functions(bodies: list[str]) -> str:
    return "".join(f"pub fn f{i}(x: f64) -> f64 {{ {body} }}\n" for i, body in enumerate(bodies))


def rows(scratch: Path) -> Iterator[str]:
    random.seed(1)
    horner = Crate(scratch / "horner", HORNER)
    thiserror = Crate(scratch / "thiserror", 'thiserror = "2"')
    polyeval = Crate(scratch / "polyeval", 'polyeval = "0.4"')
    yield "| Build | horner | Peer | Ratio |\n|---|---|---|---|"

    yardstick = thiserror.build("", "target")

    def cold(name: str, crate: Crate) -> str:
        ours = crate.build("", "target")
        return f"| {name} | {ours:.1f} s | thiserror, {yardstick:.1f} s | {ours / yardstick:.1f} |"

    yield cold("Cold, default features", horner)

    lists = [decimals(9) for _ in range(500)]
    calls = functions([poly(c) for c in lists])
    peer_calls = functions([f"polyeval::horner_fma!(x; {', '.join(c)})" for c in lists])
    ours, peer = least(lambda: horner.build(calls), lambda: polyeval.build(peer_calls))
    yield f"| 500 calls of degree 8 | {ours:.2f} s | `polyeval::horner_fma!`, {peer:.2f} s | {ours / peer:.1f} |"

    def added(name: str, source: str, baseline: str = "", crate: Crate = horner) -> str:
        ours, base = least(*(lambda text=text: crate.build(text) for text in (source, baseline)))
        return f"| {name} | {ours - base:+.2f} s | | |"

    plain = functions([poly(c) for c in lists[:20]])
    yield added("`#[dispatch]` on 20 of them", plain.replace("pub fn", "#[horner_runtime::dispatch] pub fn"), plain)
    sixteen = decimals(17)
    for scheme, bound in (("horner", "1e-13"), ("compensated", "1e-14")):
        proof = f"; scheme = {scheme}, over = -1.0..=1.0, max_error = {bound}"
        yield added(f"A proof at degree 16, `{scheme}`", functions([poly(sixteen, proof)]), functions([poly(sixteen)]))
    names = ", ".join(f"{name} = x + {i}.0" for i, name in enumerate("abcd"))
    sparse = f"horner_runtime::poly!(a*b*x^2700 + b*c*x^27 + c*d + d*a, {names})"
    yield added("A sparse call in five names", functions([sparse]))
    fitting = Crate(scratch / "approx", HORNER.replace(" }", ', features = ["approx"] }', 1))
    yield cold("Cold, with `approx`", fitting)
    for name, call in (
        ("`approx!`, a polynomial", "erf(x); over = -2..=2, max_error = 1e-10"),
        ("`approx!`, a ratio", "1.055x^(1/2.4) - 0.055; over = 0.0031308..=1, max_error = 1e-4"),
    ):
        yield added(name, functions([f"horner_runtime::approx!({call})"]), crate=fitting)
    for degree in (100, 1000, 4096):
        yield added(f"One call of dense degree {degree:,}", functions([poly(decimals(degree + 1))]))


def main() -> None:
    table = ""
    with tempfile.TemporaryDirectory() as folder:
        for row in rows(Path(folder)):
            print(row, flush=True)
            table += row + "\n"
    if "--write-docs" in sys.argv:
        page = RUNTIME.parent / "docs/performance.md"
        section = re.compile(r"(?<=<!-- build time -->\n).*?(?=<!-- end -->)", re.DOTALL)
        page.write_text(section.sub(f"\n{table}\n", page.read_text(), count=1))


if __name__ == "__main__":
    main()

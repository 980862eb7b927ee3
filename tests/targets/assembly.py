#!/usr/bin/env python3
"""Compiles probes/ for other targets, and checks the claims of docs/targets.md on the assembly."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
AARCH64 = "aarch64-unknown-linux-gnu"
CORTEX_M4F = "thumbv7em-none-eabihf"
X86_64 = "x86_64-unknown-linux-gnu"
X87 = "i586-unknown-linux-gnu"


class Refused(Exception):
    """The crate did not compile."""


def compile_probes(target: str, emit: str, output: Path, features: str, opt_level: str, flags: str) -> None:
    command = [str(ROOT / ".ci/with"), target] if target != X86_64 else []
    command += ["cargo", "rustc", "-q", "--release", f"--target={target}", f"--features={features}"]
    settings = {
        "CARGO_PROFILE_RELEASE_OPT_LEVEL": opt_level,
        "CARGO_TARGET_DIR": str(ROOT / "target/probes"),
        "RUSTFLAGS": flags,
    }
    result = subprocess.run(
        [*command, "--", f"--emit={emit}={output}"],
        cwd=ROOT / "tests/targets/probes",
        env=os.environ | settings,
        capture_output=True,
        text=True,
    )
    if result.returncode:
        raise Refused(result.stderr)


def listing(target: str, features: str = "", opt_level: str = "3", flags: str = "", emit: str = "asm") -> str:
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch, "probes.txt")
        compile_probes(target, emit, output, features, opt_level, flags)
        return output.read_text()


def functions(text: str, name: str) -> list[str]:
    """The code of each function whose whole symbol matches the pattern."""
    found: list[str] = re.findall(rf"^(?:{name}):\n(.*?)^(?:\.Lfunc_end|\tend_function)", text, re.M | re.S)
    assert found, f"no function is called {name}"
    return found


def function(text: str, name: str) -> str:
    """Of two functions with the same code, one is only another name for the other."""
    alias = re.search(rf"^(?:\.set {name}, |{name} = )(\w+)$", text, re.M)
    return functions(text, alias[1] if alias else name)[0]


def inner_loops(code: str) -> list[str]:
    """Each stretch of code that ends in a branch to its own start, and has no other label."""
    return [body for _, body in re.findall(r"^(\.LBB\w+):\n((?:(?!\.LBB).*\n)*?.*\1$)", code, re.M)]


def symbol_sizes(binary: Path) -> dict[str, int]:
    table = subprocess.check_output(["readelf", "--syms", "--wide", binary], text=True)
    rows = (line.split() for line in table.splitlines())
    return {row[7]: int(row[2], 0) for row in rows if len(row) == 8 and row[3] == "FUNC"}


class CortexM4F(unittest.TestCase):
    def test_a_polynomial_has_no_call_and_is_no_larger_than_by_hand(self) -> None:
        for opt_level in "3sz":
            with tempfile.TemporaryDirectory() as scratch:
                binary, text = Path(scratch, "probes.o"), Path(scratch, "probes.s")
                compile_probes(CORTEX_M4F, f"asm={text},obj", binary, "proof", opt_level, "")
                sizes, code = symbol_sizes(binary), text.read_text()
            for name in ["quintic", "sine", "typed", "slope", "method"]:
                with self.subTest(name=name, opt_level=opt_level):
                    self.assertLessEqual(sizes[name], sizes[f"{name}_by_hand"])
                    # At "z", LLVM moves code that two functions share into a third.
                    self.assertNotRegex(function(code, name), r"\tbl?(\.w)?\t(?!\.L|OUTLINED)")

    def test_the_firmware_has_no_f64_arithmetic_and_no_formatting(self) -> None:
        for opt_level in "3sz":
            subprocess.run(
                [ROOT / ".ci/with", CORTEX_M4F, "cargo", "build", "-q", "--release"],
                cwd=ROOT / "examples/firmware",
                env=os.environ | {"CARGO_PROFILE_RELEASE_OPT_LEVEL": opt_level},
                check=True,
            )
            names = symbol_sizes(ROOT / "target/cross" / CORTEX_M4F / "release/thermometer")
            self.assertIn("reset", names)
            # A symbol's hash may hold "df3" too, so the pattern has the start of those names.
            self.assertNotRegex(" ".join(names), r"__aeabi_(d|[a-z]*2d)|__[a-z]+df[23]|fmt")

    def test_always_uses_the_instruction(self) -> None:
        code = function(listing(CORTEX_M4F, "always", "z"), "always_f32")
        self.assertEqual(code.count("vfma.f32"), 2)


class WithoutStd(unittest.TestCase):
    def test_aarch64_fuses_and_vectorises(self) -> None:
        text = listing(AARCH64, "always")
        for name, steps in [("quintic", 5), ("method", 3), ("always_f32", 2)]:
            self.assertEqual(len(re.findall(r"\tfn?m(add|sub)\t", function(text, name))), steps, name)
        self.assertRegex(function(text, "loop_f32"), r"fmla\tv\d+\.4s")
        self.assertRegex(function(text, "loop_f64"), r"fmla\tv\d+\.2d")

    def test_x86_64_built_with_fma_fuses_and_vectorises(self) -> None:
        text = listing(X86_64, "always", flags="-Ctarget-feature=+avx2,+fma")
        for name, steps in [("quintic", 5), ("method", 3), ("always_f32", 2)]:
            self.assertEqual(function(text, name).count("\tvfm"), steps, name)
        self.assertRegex(function(text, "loop_f32"), r"vfmadd\d+ps.*ymm")
        self.assertRegex(function(text, "loop_f64"), r"vfmadd\d+pd.*ymm")

    def test_risc_v_uses_the_instruction_for_the_floats_that_it_has(self) -> None:
        text = listing("riscv64gc-unknown-none-elf")
        self.assertEqual(function(text, "quintic").count("fmadd.s"), 5)
        self.assertIn("fmadd.d", function(text, "loop_f64"))
        text = listing("riscv32imafc-unknown-none-elf", "always")
        self.assertEqual(function(text, "always_f32").count("fmadd.s"), 2)


class Slices(unittest.TestCase):
    def test_neon_has_at_most_one_move_for_each_fma(self) -> None:
        for kernel in functions(listing(AARCH64), r"\S*slice\S*baseline\S*"):
            widest = max(inner_loops(kernel), key=lambda loop: loop.count("\tfmla\t"))
            self.assertGreaterEqual(widest.count("\tfmla\t"), 8)
            self.assertLessEqual(widest.count("\tmov\tv"), widest.count("\tfmla\t"), widest)

    def test_without_std_a_slice_call_interleaves_the_builds_own_vectors(self) -> None:
        for target, flags, step in [
            (AARCH64, "", r"fmla\tv\d+\.4s"),
            (X86_64, "-Ctarget-feature=+avx2,+fma", r"vfmadd\d+ps\t.*ymm"),
        ]:
            # Nine steps on each of eight vectors.
            loops = inner_loops(listing(target, flags=flags))
            self.assertIn(9 * 8, [len(re.findall(step, loop, re.M)) for loop in loops], target)

    def test_wasm_simd_has_eight_vector_chains_for_both_floats(self) -> None:
        text = listing("wasm32-unknown-unknown", flags="-Ctarget-feature=+simd128")
        kernels = functions(text, r"\S*slice\S*baseline\S*")
        loops = [loop for kernel in kernels for loop in re.findall(r"\tloop((?:(?!\tloop).)*?)end_loop", kernel, re.S)]
        for vector in ["f32x4", "f64x2"]:
            self.assertGreaterEqual(max(loop.count(f"{vector}.mul") for loop in loops), 8, vector)


class NoFalsePromise(unittest.TestCase):
    def test_x87_refuses_proofs_and_compensation_and_nothing_else(self) -> None:
        self.assertIn("fmul", function(listing(X87), "quintic"))
        for feature in ["proof", "compensated", "compensated-method"]:
            with self.subTest(feature), self.assertRaisesRegex(Refused, "x87"):
                listing(X87, feature)

    def test_always_never_calls_the_platforms_fma(self) -> None:
        for opt_level in "01z":
            text = listing(X86_64, "std,always", opt_level)
            self.assertIn("vfmadd", text)
            self.assertEqual(re.findall(r".*\bfmaf?\b.*", text), [], f"opt-level {opt_level}")

    def test_x86_64_without_sse2_enables_no_vectors(self) -> None:
        enabled = r'"target-features"="[^"]*\+avx'
        self.assertTrue(re.search(enabled, listing(X86_64, "std", emit="llvm-ir")))
        without = listing(X86_64, "std", flags="-Ctarget-feature=-sse,-sse2,+soft-float", emit="llvm-ir")
        self.assertFalse(re.search(enabled, without))


if __name__ == "__main__":
    unittest.main()

// Runs the checks of the module whose path is the argument.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

const { instance } = await WebAssembly.instantiate(await readFile(process.argv[2]));
for (const check of ["wrong_bits", "wrong_f32_slices", "wrong_f64_slices", "wrong_functions"]) {
  assert.equal(instance.exports[check](), 0, check);
  console.log(`${check}: none`);
}

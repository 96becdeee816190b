// WebAssembly gives what the program gives.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { inWebAssembly, noise, PROGRAM, ROOT } from "./support.js";

const CASES = join(ROOT, "tests/acceptance/cases");

/** Floats may differ in their last digits, since each target has its own logarithms. */
function rounded(output) {
  return output
    .toString("latin1")
    .replace(/(?<![\d."])\d+\.\d{10,}(e-?\d+)?/g, (float) => Number(float).toPrecision(9));
}

function compare(words, input = Buffer.alloc(0), name = words.join(" ")) {
  const native = spawnSync(PROGRAM, words, { input, maxBuffer: 2 ** 28 });
  const { status, output } = inWebAssembly(words, input);
  assert.equal(status, native.status, name);
  assert.ok(rounded(output) === rounded(native.stdout), `${name}: ${output.subarray(0, 300)}`);
}

test("the acceptance cases that need no file", (context) => {
  const lines = readdirSync(CASES).flatMap((file) => readFileSync(join(CASES, file), "utf8").trim().split("\n"));
  const isPath = (word) => word.startsWith("/dev/");
  const cases = lines.map((line) => JSON.parse(line)).filter(({ args }) => !args.some(isPath));
  for (const { name, args, stdin = "", stdin_hex: hex } of cases) {
    compare(args, hex === undefined ? Buffer.from(stdin) : Buffer.from(hex, "hex"), name);
  }
  context.diagnostic(`${cases.length} of ${lines.length} cases`);
  assert.ok(cases.length > 400);
});

test("10^7 bits, where products of lengths pass 32 bits", () => {
  const bits = noise(10 ** 7 / 8);
  compare(["find", "--json", "--only", "complexity,minimal_hex"], bits);
  compare(["profile", "--plot", "-"], bits);
  compare(["test", "nist", "--json"], bits);
  const key = inWebAssembly("generate lfsr --standard prbs23 -n 1e7 --to bytes".split(" "), Buffer.alloc(0)).output;
  compare(
    ["identify", "--json"],
    key.map((byte, place) => byte ^ (bits[place] === 0 ? 16 : 0)),
  );
});

test("seeded output, large fields and counts past 32 bits", () => {
  for (const field of ["2", "7", "2^31-1", "2^64-59", "2^89-1", "2^255-19", "2^607-1", "3^5"]) {
    const words = ["generate", "perfect", "--seed", "5", "-n", "300", "--field", field];
    compare(words);
    compare(["find", "--json", "--field", field], inWebAssembly(words, Buffer.alloc(0)).output);
  }
  for (const line of [
    "predict 1 2 4 8 -n 2^32+1",
    "test nist --block 2^32+500 --terms 0110",
    "predict 0 1 1 2 3 5 --mod 2^70 --at 2^32+5",
  ]) {
    compare(line.split(" "));
  }
});

test("each link in the manual leads to a file, and to a heading in it", () => {
  const read = (name) => readFileSync(join(ROOT, "web/dist/manual", name), "utf8");
  const pages = readdirSync(join(ROOT, "web/dist/manual")).filter((name) => name.endsWith(".html"));
  assert.ok(pages.includes("index.html") && pages.includes("guess.html"));
  for (const page of pages) {
    for (const [link, file, heading] of read(page).matchAll(/(?:href|src)="([\w.-]*)(?:#([\w-]+))?"/g)) {
      assert.ok(read(file || page).includes(heading ? `id="${heading}"` : ""), `${page}: ${link}`);
    }
  }
});

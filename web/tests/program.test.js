// WebAssembly gives what the program gives.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { inWebAssembly, noise, PROGRAM, ROOT } from "./support.js";

const CASES = join(ROOT, "tests/acceptance/cases");

const DEFINITIONS = JSON.parse(readFileSync(join(ROOT, "web/generated/settings.json"), "utf8"));

/** Floats may differ in their last digits, since each target has its own logarithms. */
function rounded(values) {
  return JSON.stringify(values, (_, value) => (typeof value === "number" ? Number(value.toPrecision(9)) : value));
}

/** The command, the settings and the terms of a command line. It is undefined if the page has no way to give them. */
function request(words) {
  const name = [words.slice(0, 2).join(" "), words[0]].find((name) => name in DEFINITIONS);
  const settings = {};
  const rest = words.slice(name?.split(" ").length).filter((word) => word !== "--json");
  while (name && rest.length > 0) {
    const flag = /^--?([a-z][\w-]*)$/.exec(rest.shift())?.[1];
    const own = DEFINITIONS[name].find((definition) => definition.name === flag);
    if ((!own && !["terms", "to"].includes(flag)) || flag === "each" || flag in settings) return undefined;
    settings[flag] = own?.is_switch || rest.shift();
  }
  return name && { name, settings };
}

function compare(line, given = Buffer.alloc(0), title = String(line)) {
  const { name, settings } = request(Array.isArray(line) ? line : line.split(" "));
  const { terms, ...others } = settings;
  const input = terms === undefined ? given : Buffer.from(terms);
  const makesTerms = /^(generate|descramble)/.test(name);
  const flags = Object.entries(others).map(
    ([flag, value]) => (flag === "n" ? "-n" : `--${flag}`) + (value === true ? "" : `=${value}`),
  );
  const json = makesTerms || others.csv || others.emit ? [] : ["--json"];
  const native = spawnSync(PROGRAM, [...name.split(" "), ...flags, ...json], { input, maxBuffer: 2 ** 28 });
  // The page typesets the forms in the steps.
  const { steps: _, ...wanted } = json.length > 0 && native.status < 2 ? JSON.parse(native.stdout) : {};
  const { status, output, values } = inWebAssembly(name, others, input, Object.keys(wanted));
  assert.equal(status, native.status, title);
  assert.ok(rounded(values) === rounded(wanted), `${title}: ${rounded(values).slice(0, 300)}`);
  assert.ok(!makesTerms || status === 2 || output.equals(native.stdout), title);
  return output;
}

test("the acceptance cases that need no file", (context) => {
  const lines = readdirSync(CASES).flatMap((file) => readFileSync(join(CASES, file), "utf8").trim().split("\n"));
  const cases = lines
    .map((line) => JSON.parse(line))
    .filter(({ args }) => request(args) && !args.includes("--streams"));
  for (const { name, args, stdin = "", stdin_hex: hex } of cases) {
    compare(args, hex === undefined ? Buffer.from(stdin) : Buffer.from(hex, "hex"), name);
  }
  context.diagnostic(`${cases.length} of ${lines.length} cases`);
  assert.ok(cases.length > 400);
});

test("10^7 bits, where products of lengths pass 32 bits", () => {
  const bits = noise(10 ** 7 / 8);
  compare("test nist", bits);
  const native = spawnSync(PROGRAM, ["find", "--json", "--only", "complexity,minimal_hex"], {
    input: bits,
    maxBuffer: 2 ** 28,
  });
  assert.deepEqual(inWebAssembly("find", {}, bits, ["complexity", "minimal_hex"]).values, JSON.parse(native.stdout));
  const plot = spawnSync(PROGRAM, ["profile", "--plot", "-"], { input: bits }).stdout.toString();
  assert.ok(plot.startsWith(inWebAssembly("profile", {}, bits, ["plots"]).values.plots[0]));
  const key = compare("generate lfsr --standard prbs23 -n 1e7 --to bytes");
  compare(
    "identify",
    key.map((byte, place) => byte ^ (bits[place] === 0 ? 16 : 0)),
  );
});

test("seeded output, large fields and counts past 32 bits", () => {
  for (const field of ["2", "7", "2^31-1", "2^64-59", "2^89-1", "2^255-19", "2^607-1", "3^5"]) {
    compare(`find --field ${field}`, compare(`generate perfect --seed 5 -n 300 --field ${field}`));
  }
  for (const line of [
    "predict --terms 1,2,4,8 -n 2^32+1",
    "test nist --block 2^32+500 --terms 0110",
    "predict --terms 0,1,1,2,3,5 --mod 2^70 --at 2^32+5",
  ]) {
    compare(line);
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

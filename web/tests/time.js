// Prints the seconds that one command takes in WebAssembly: `node tests/time.js COMMAND SETTINGS FILE`.
// It prints NaN for a request that the page does not take.

import { readFileSync } from "node:fs";
import { inWebAssembly } from "./support.js";

const [command, settings, path] = process.argv.slice(2);
const asTyped = Object.fromEntries(Object.entries(JSON.parse(settings)).map(([name, value]) => [name, `${value}`]));
const input = readFileSync(path);
const start = performance.now();
const { status } = inWebAssembly(command, asTyped, input);
console.log(status === 2 ? Number.NaN : (performance.now() - start) / 1000);

// Prints the seconds that one command takes in WebAssembly: `node tests/time.js COMMAND SETTINGS FILE`.

import { readFileSync } from "node:fs";
import { inWebAssembly } from "./support.js";

const [command, settings, path] = process.argv.slice(2);
const asTyped = Object.fromEntries(Object.entries(JSON.parse(settings)).map(([name, value]) => [name, `${value}`]));
const input = readFileSync(path);
const start = performance.now();
inWebAssembly(command, asTyped, input);
console.log((performance.now() - start) / 1000);

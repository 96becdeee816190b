// Times the page, and takes the README's picture of it: `node tests/measure.js`, after `scripts/web build`.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { inWebAssembly, launch, noise, PROGRAM, ROOT, serve } from "./support.js";

const ROUNDS = 9;

async function best(work) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) times.push(await work());
  return Math.min(...times);
}

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

const words = ["find", "--only", "complexity,minimal_hex", "--threads", "1"];
const input = noise(10 ** 6 / 8);
const natively = () => spawnSync(PROGRAM, words, { input, env: { LINCOMP_BACKEND: "portable" } }).stdout;
const inPage = () => inWebAssembly("find", {}, input, ["complexity", "minimal_hex"]).values;
if (natively().toString().trim() !== Object.values(inPage()).join("\n")) throw new Error("the answers differ");
const wasm = await best(() => timed(inPage));
const portable = await best(() => timed(natively));
console.log(
  `10^6 bits: ${wasm.toFixed(0)} ms, and ${portable.toFixed(0)} ms on portable: ${(wasm / portable).toFixed(2)} times`,
);

const { server, address } = await serve();
const browser = await launch();
const link = `${address}#terms=1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786`;
const firstAnswer = await best(async () => {
  const page = await browser.newPage();
  await page.goto(link);
  const time = await page.waitForFunction(() => document.querySelector("#answer math") && performance.now());
  const milliseconds = await time.jsonValue();
  await page.close();
  return milliseconds;
});
console.log(`from loading, with an empty cache, to the first answer: ${firstAnswer.toFixed(0)} ms`);

const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
await page.goto(link);
await page.waitForSelector("#answer math");
await page.screenshot({ path: join(ROOT, "docs/page.png") });
await browser.close();
server.close();

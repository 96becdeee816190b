// The built page, served from a folder on this machine, and the same WebAssembly without a browser.

import { createCipheriv } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium, firefox } from "playwright-core";
import * as all from "../generated/all/lincomp.js";
import * as usual from "../generated/usual/lincomp.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const PROGRAM = process.env.LINCOMP ?? join(ROOT, "target/release/lincomp");

globalThis.reportProgress = () => {};
for (const [name, build] of Object.entries({ usual, all })) {
  build.initSync({ module: readFileSync(join(ROOT, "web/generated", name, "lincomp_bg.wasm")) });
}

const FOLDER = "/some/folder/";
// It is a plain host, which does not know the type of WebAssembly.
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** While an ending is among those `refused`, the host fails for such files. */
export async function serve() {
  const refused = new Set();
  const server = createServer((request, response) => {
    const path = join(ROOT, "web/dist", request.url.slice(FOLDER.length) || "index.html");
    if (!request.url.startsWith(FOLDER) || !existsSync(path)) return response.writeHead(404).end();
    if (refused.has(extname(path))) return response.writeHead(503).end();
    response
      .writeHead(200, { "content-type": TYPES[extname(path)] ?? "application/octet-stream" })
      .end(readFileSync(path));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { server, refused, address: `http://127.0.0.1:${server.address().port}${FOLDER}` };
}

export const IS_FIREFOX = process.env.BROWSER === "firefox";

function installed(name) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/** The system's own Chromium, or its Firefox if the variable BROWSER says so. */
export function launch() {
  if (!IS_FIREFOX) return chromium.launch({ executablePath: installed("chromium") });
  // Playwright is pinned, since from 1.65 on it needs a newer Firefox than Debian's. It loses track of a page that comes back
  // from the cache, so Back loads afresh, as it does in its Chromium.
  const firefoxUserPrefs = { "browser.sessionhistory.max_total_viewers": 0 };
  return firefox.launch({ channel: "moz-firefox", executablePath: installed("firefox-esr"), firefoxUserPrefs });
}

/** Runs a command with these settings, and gives its status, its terms and the values of these keys. */
export function inWebAssembly(name, settings, input = Buffer.alloc(0), keys = []) {
  const isUsual =
    ["find", "predict", "guess"].includes(name) && !["1f8b", "504b"].includes(input.toString("hex", 0, 2));
  const { run } = isUsual ? usual : all;
  const ran = run(name, JSON.stringify(settings), input, keys);
  const result = { status: ran.status, output: Buffer.from(ran.output), values: JSON.parse(ran.values ?? "{}") };
  ran.free();
  return result;
}

/** Bytes with no short recurrence, which are the same on every run. */
export function noise(count) {
  return createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(count));
}

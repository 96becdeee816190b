// The built page, served from a folder on this machine, and the same WebAssembly without a browser.

import { createCipheriv } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import * as archives from "../generated/archives/lincomp.js";
import * as usual from "../generated/usual/lincomp.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const PROGRAM = process.env.LINCOMP ?? join(ROOT, "target/release/lincomp");

globalThis.reportProgress = () => {};
for (const [name, build] of Object.entries({ usual, archives })) {
  build.initSync({ module: readFileSync(join(ROOT, "web/generated", name, "lincomp_bg.wasm")) });
}

const FOLDER = "/some/folder/";
// It is a plain host, which does not know the type of WebAssembly.
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

export async function serve() {
  const server = createServer((request, response) => {
    const path = join(ROOT, "web/dist", request.url.slice(FOLDER.length) || "index.html");
    if (!request.url.startsWith(FOLDER) || !existsSync(path)) return response.writeHead(404).end();
    response
      .writeHead(200, { "content-type": TYPES[extname(path)] ?? "application/octet-stream" })
      .end(readFileSync(path));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { server, address: `http://127.0.0.1:${server.address().port}${FOLDER}` };
}

export function launch() {
  const places = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  return chromium.launch({ executablePath: places.find(existsSync) });
}

/** Runs a command with these settings, and gives its status, its terms and the values of these keys. */
export function inWebAssembly(name, settings, input = Buffer.alloc(0), keys = []) {
  const { run } = ["1f8b", "504b"].includes(input.toString("hex", 0, 2)) ? archives : usual;
  const ran = run(name, JSON.stringify(settings), input, keys);
  const result = { status: ran.status, output: Buffer.from(ran.output), values: JSON.parse(ran.values ?? "{}") };
  ran.free();
  return result;
}

/** Bytes with no short recurrence, which are the same on every run. */
export function noise(count) {
  return createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(count));
}

// Runs the program, away from the page's own thread.

import * as all from "../generated/all/lincomp.js";
import * as usual from "../generated/usual/lincomp.js";
import type { Ran, Reading, Reply, Request, Work } from "./protocol";

const reply = (message: Reply): void => postMessage(message);

Object.assign(globalThis, { reportProgress: (fraction: number): void => reply({ kind: "progress", fraction }) });

let program: typeof usual | typeof all = usual;
let started: Promise<unknown> | undefined;

function answer(request: Work): Reading | Ran {
  if (request.kind === "reading") {
    return JSON.parse(program.reading(JSON.stringify(request.settings), request.input));
  }
  const { name, settings, keys = [] } = request.command;
  const ran = program.run(name, JSON.stringify(settings), request.input, keys);
  const { status, output, notes, error, values } = ran;
  const result = { status, output: new Uint8Array(output), notes, error, values: JSON.parse(values ?? "{}") };
  ran.free();
  return result;
}

self.onmessage = async ({ data: request }: MessageEvent<Request>): Promise<void> => {
  if (request.kind === "start") {
    program = { usual, all }[request.build];
    started = program.default({ module_or_path: request.module });
    return;
  }
  try {
    await started;
    reply({ kind: "done", result: answer(request) });
  } catch (error) {
    reply({ kind: "crashed", message: String(error) });
  }
};

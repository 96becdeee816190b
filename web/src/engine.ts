// The worker, one request at a time. Work is cancelled by ending the worker, so it stops at once.

import all from "../generated/all/lincomp_bg.wasm?url";
import usual from "../generated/usual/lincomp_bg.wasm?url";
import type { Build, Reply, Request, Work } from "./protocol";

export class Cancelled extends Error {}
export class NotDownloaded extends Error {}

const ADDRESSES: Record<Build, string> = { usual, all };
const USUAL_COMMANDS = ["find", "predict", "guess"];
/** The first two bytes of gzip and of zip. */
const ARCHIVES = ["31,139", "80,75"];

const modules: Partial<Record<Build, Promise<WebAssembly.Module>>> = {};

async function download(build: Build): Promise<WebAssembly.Module> {
  let bytes: ArrayBuffer;
  try {
    const response = await fetch(ADDRESSES[build]);
    if (!response.ok) throw new Error(`its host answered ${response.status}`);
    bytes = await response.arrayBuffer();
  } catch (error) {
    delete modules[build];
    throw new NotDownloaded(error instanceof Error ? error.message : String(error));
  }
  // Not every host gives the file the type that streaming needs.
  return WebAssembly.compile(bytes);
}

/** A download that failed is tried again when it is next wanted. */
function compiled(build: Build): Promise<WebAssembly.Module> {
  modules[build] ??= download(build);
  return modules[build];
}

function isUsual(request: Work): boolean {
  const hasCommand = request.kind === "reading" || USUAL_COMMANDS.includes(request.command.name);
  return hasCommand && !ARCHIVES.includes(request.input.subarray(0, 2).join());
}

export class Engine {
  private build: Build = "usual";
  private worker: Worker | undefined;
  private abandon: ((reason: Error) => void) | undefined;

  constructor(private readonly onProgress: (fraction: number) => void) {
    compiled(this.build).catch(() => undefined);
  }

  /** Any request that is still open is cancelled. Once the larger build is here, it serves for all. */
  ask<Result>(request: Work): Promise<Result> {
    const build = isUsual(request) && !(this.build === "all" && this.worker) ? "usual" : "all";
    if (this.abandon || build !== this.build) this.stop(new Cancelled());
    this.build = build;
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      const send = (module: WebAssembly.Module): void => {
        if (this.abandon !== reject) return;
        this.worker ??= started(build, module);
        // A worker whose script did not arrive gives an error with no message.
        this.worker.onerror = ({ message }) => this.stop(message ? new Error(message) : new NotDownloaded("no script"));
        this.worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
          if (reply.kind === "progress") return this.onProgress(reply.fraction);
          if (reply.kind === "crashed") return this.stop(new Error(reply.message));
          this.abandon = undefined;
          resolve(reply.result as Result);
        };
        this.worker.postMessage(request);
      };
      compiled(build).then(send, reject);
    });
  }

  cancel(): void {
    if (this.abandon) this.stop(new Cancelled());
  }

  private stop(reason: Error): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.abandon?.(reason);
    this.abandon = undefined;
  }
}

function started(build: Build, module: WebAssembly.Module): Worker {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  worker.postMessage({ kind: "start", build, module } satisfies Request);
  return worker;
}

// The worker, one request at a time. Work is cancelled by ending the worker, so it stops at once.

import archives from "../generated/archives/lincomp_bg.wasm?url";
import usual from "../generated/usual/lincomp_bg.wasm?url";
import type { Build, Reply, Request, Work } from "./protocol";

export class Cancelled extends Error {}

const ADDRESSES: Record<Build, string> = { usual, archives };
/** The first two bytes of gzip and of zip. */
const ARCHIVES = ["31,139", "80,75"];

const modules: Partial<Record<Build, Promise<WebAssembly.Module>>> = {};

function compiled(build: Build): Promise<WebAssembly.Module> {
  // Not every host gives the file the type that streaming needs.
  modules[build] ??= fetch(ADDRESSES[build]).then(async (response) =>
    WebAssembly.compile(await response.arrayBuffer()),
  );
  return modules[build];
}

export class Engine {
  private build: Build = "usual";
  private worker: Worker | undefined;
  private abandon: ((reason: Error) => void) | undefined;

  constructor(private readonly onProgress: (fraction: number) => void) {
    void compiled(this.build);
  }

  /** Any request that is still open is cancelled. */
  ask<Result>(request: Work): Promise<Result> {
    const build = ARCHIVES.includes(request.input.subarray(0, 2).join()) ? "archives" : "usual";
    if (this.abandon || build !== this.build) this.stop(new Cancelled());
    this.build = build;
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      const send = (module: WebAssembly.Module): void => {
        if (this.abandon !== reject) return;
        this.worker ??= started(build, module);
        this.worker.onerror = (event) => this.stop(new Error(event.message || "the worker did not start"));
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

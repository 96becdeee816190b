// The worker, one request at a time. Work is cancelled by ending the worker, so it stops at once.

import wasmUrl from "../generated/lincomp_bg.wasm?url";
import type { Reply, Request } from "./protocol";

export class Cancelled extends Error {}

export class Engine {
  // Not every host gives the file the type that streaming needs.
  private readonly module = fetch(wasmUrl).then(async (response) => WebAssembly.compile(await response.arrayBuffer()));
  private worker: Worker | undefined;
  private abandon: ((reason: Error) => void) | undefined;

  constructor(private readonly onProgress: (fraction: number) => void) {}

  /** Any request that is still open is cancelled. */
  ask<Result>(request: Request): Promise<Result> {
    this.cancel();
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      const send = (module: WebAssembly.Module): void => {
        if (this.abandon !== reject) return;
        this.worker ??= started(module);
        this.worker.onerror = (event) => this.stop(new Error(event.message || "the worker did not start"));
        this.worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
          if (reply.kind === "progress") return this.onProgress(reply.fraction);
          if (reply.kind === "crashed") return this.stop(new Error(reply.message));
          this.abandon = undefined;
          resolve(reply.result as Result);
        };
        this.worker.postMessage(request);
      };
      this.module.then(send, reject);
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

function started(module: WebAssembly.Module): Worker {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  worker.postMessage({ kind: "start", module } satisfies Request);
  return worker;
}

// The engine in a worker, which can be ended at any time and replaced.

import type { Request, Response } from "./protocol.ts";

/** Both are put in by bundle.js: the worker's script, and the module in gzip and base64. */
declare const WORKER: string;
declare const MODULE: string;

export async function compile(): Promise<WebAssembly.Module> {
  const characters = atob(MODULE);
  const packed = new Uint8Array(characters.length);
  for (let at = 0; at < packed.length; at++) packed[at] = characters.charCodeAt(at);
  const bytes = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new globalThis.Response(bytes).arrayBuffer());
}

const script: string = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));

export class Engine {
  private readonly worker = new Worker(script);
  private readonly waiting: {
    resolve: (response: string) => void;
    reject: (why: Error) => void;
  }[] = [];

  private ended: string | null = null;

  constructor(module: WebAssembly.Module) {
    this.worker.postMessage(module);
    this.worker.onmessage = ({ data }: MessageEvent<string>): void =>
      this.waiting.shift()?.resolve(data);
    this.worker.onerror = (event): void => {
      event.preventDefault();
      this.end("The engine ran out of stack or memory, or met a fault.");
    };
  }

  async ask<R extends Request>(request: R): Promise<Response<R>> {
    if (this.ended) throw new Error(this.ended);
    this.worker.postMessage(
      JSON.stringify(request, (_, value: unknown) =>
        typeof value === "string" ? value.toWellFormed() : value,
      ),
    );
    const response = JSON.parse(
      await new Promise<string>((resolve, reject) => this.waiting.push({ resolve, reject })),
    );
    if (response.error) throw new Error(`The engine could not read a request: ${response.error}.`);
    return response;
  }

  /** Every request that is not answered yet fails, for this reason. */
  end(why: string): void {
    this.ended = why;
    this.worker.terminate();
    this.waiting.splice(0).forEach(({ reject }) => reject(new Error(why)));
  }
}

// One session: an engine, and the last state from which a new engine can take over.

import { Engine } from "./engine.ts";
import type { Action, Request, Response, Saved, View } from "./protocol.ts";
import { progress } from "./storage.ts";

export interface Watcher {
  show: (view: View) => void;
  warn: (sentence: string) => void;
  busy: (isBusy: boolean) => void;
}

export class Session {
  saved: Saved | null = null;
  private engine: Engine;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly watcher: Watcher,
  ) {
    this.engine = new Engine(module);
  }

  start(saved: Saved | null): Promise<boolean> {
    return this.act({
      do: "start",
      seed: Math.floor(Math.random() * 2 ** 32),
      saved,
      done: progress(),
    });
  }

  /** Says whether it was carried out. */
  async act(action: Action): Promise<boolean> {
    return (await this.ask(action, (view) => this.take(view))) !== undefined;
  }

  /** Requests are made one at a time, in order. One that is stopped or crashes gives nothing. */
  ask<R extends Request>(
    request: R,
    then?: (response: Response<R>) => void,
  ): Promise<Response<R> | undefined> {
    const answered = this.queue.then(async () => {
      const slow = setTimeout(() => this.watcher.busy(true), 200);
      try {
        const response = await this.engine.ask(request);
        then?.(response);
        return response;
      } catch (why) {
        await this.recover(
          why instanceof Error ? why.message : String(why),
          request.do !== "start",
        );
        return undefined;
      } finally {
        clearTimeout(slow);
        this.watcher.busy(false);
      }
    });
    this.queue = answered;
    return answered;
  }

  stop(): void {
    this.engine.end("Stopped.");
  }

  private take(view: View): void {
    this.saved = view.saved;
    progress(view.done);
    this.watcher.show(view);
  }

  /** If it is the restoring that fails, the new engine starts empty. */
  private async recover(why: string, restores: boolean): Promise<void> {
    this.engine.end(why);
    this.engine = new Engine(this.module);
    try {
      this.take(
        await this.engine.ask({
          do: "start",
          seed: Date.now() % 2 ** 32,
          saved: restores ? this.saved : null,
          done: progress(),
        }),
      );
      this.watcher.warn(
        `${why} ${restores ? "The session is as it was before that command." : "The session was not restored, and is kept under Earlier."}`,
      );
    } catch {
      if (restores) await this.recover(why, false);
    }
  }
}

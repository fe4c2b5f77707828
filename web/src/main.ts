// Starts the page, or says why it cannot.

import { byId } from "../../src/render/export/drawing.js";
import { App } from "./app.ts";
import { compile } from "./engine.ts";

async function start(): Promise<void> {
  const lacking = ["WebAssembly", "DecompressionStream", "Worker"].filter(
    (name) => !Reflect.get(globalThis, name),
  );
  if (lacking.length > 0) throw new Error(`This browser has no ${lacking.join(" and no ")}.`);
  const app = new App(await compile());
  if (!(await app.open())) throw new Error("Its engine could not be run in a worker.");
  /** For scripts: what `nomstep --json` would print. */
  Object.assign(globalThis, {
    nomstepJson: async (text: string) => (await app.session.ask({ do: "json", text }))?.json,
  });
  document.body.dataset.ready = String(Math.round(performance.now()));
}

try {
  await start();
} catch (why) {
  byId("fault-reason").prepend(`${why instanceof Error ? why.message : String(why)} `);
  document.body.dataset.view = "fault";
}

// The engine's thread. Its first message is the compiled module, and each later one a request.

import { initSync, respond } from "../target/bindings/engine.js";

addEventListener("message", ({ data }: MessageEvent<WebAssembly.Module | string>): void => {
  if (typeof data === "string") postMessage(respond(data));
  else initSync({ module: data });
});

// A replay for a projector: large type, the comments as captions, and a clicker's keys.

import { byId } from "../../src/render/export/drawing.js";
import { blocks } from "./blocks.ts";
import type { Page } from "./page.ts";
import type { Block, View } from "./protocol.ts";

const KEYS: Record<string, string> = {
  PageDown: "next",
  ArrowRight: "next",
  " ": "next",
  PageUp: "back",
  ArrowLeft: "back",
  End: "end",
  Escape: "stop",
};

export class Presenting {
  /** What was shown after each command, for going back. */
  private shown: Block[][] = [];
  private replay: View["replay"] = null;

  constructor(page: Page) {
    addEventListener("keydown", (event) => {
      const word = KEYS[event.key];
      const isOnAButton = event.target instanceof HTMLButtonElement;
      if (
        !word ||
        !this.replay ||
        document.body.dataset.view !== "present" ||
        document.querySelector("dialog[open]") ||
        (event.key === " " && isOnAButton)
      )
        return;
      event.preventDefault();
      // One click too many should not end the talk.
      if (word !== "next" || this.replay[0] < this.replay[1]) page.run(word);
    });
  }

  show({ replay, message }: View): void {
    const before = this.replay?.[0] ?? -1;
    this.replay = replay;
    byId("progress").textContent = replay
      ? `${replay[0]} of ${replay[1]} · → or PageDown goes on, and ← goes back`
      : "";
    if (!replay) return;
    const [played] = replay;
    if (played === 0) this.shown = [[{ caption: [["Press → to begin.", "quiet"]] }]];
    else if (played > before) this.shown[played] = message.filter((block) => !("typed" in block));
    byId("message").replaceChildren(...blocks(this.shown[played] ?? []));
  }
}

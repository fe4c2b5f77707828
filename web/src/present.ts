// A replay for a projector: large type, the comments as captions, and a clicker's keys.
// A move takes two keys. The class sees the node, then the rule, and then the result.

import { byId } from "../../src/render/export/drawing.js";
import { blocks, figure } from "./blocks.ts";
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
  private upcoming: View["upcoming"] = null;
  private showsRule = false;

  constructor(private readonly page: Page) {
    addEventListener("keydown", (event) => {
      const word = KEYS[event.key];
      const isOnAButton = event.target instanceof HTMLButtonElement;
      if (!word || document.querySelector("dialog[open]") || (event.key === " " && isOnAButton))
        return;
      if (this.take(word)) event.preventDefault();
    });
  }

  /** Takes a key or a button. Says whether a replay is on. */
  take(word: string): boolean {
    if (!this.replay || document.body.dataset.view !== "present") return false;
    const [played, all] = this.replay;
    // The first scene is on its way.
    if (played === 0 && word === "next") return true;
    if (word === "next" && this.upcoming && !this.showsRule) this.showRule(true);
    else if (word === "back" && this.showsRule) this.showRule(false);
    // One click too many should not end the talk, or leave the screen blank.
    else if (word === "next" ? played < all : word !== "back" || played > 1) this.page.run(word);
    return true;
  }

  show({ replay, message, upcoming }: View): void {
    const before = this.replay?.[0] ?? -1;
    // The rule of the move that has just been made stays beside its result.
    const rule =
      replay?.[0] === before + 1 && this.upcoming ? [{ figure: this.upcoming.rule }] : [];
    this.replay = replay;
    this.upcoming = upcoming;
    byId("progress").textContent = replay
      ? `${replay[0]} of ${replay[1]} · → or PageDown goes on, and ← goes back`
      : "";
    if (!replay) return;
    const [played] = replay;
    if (played === 0) this.page.run("next");
    else if (played > before)
      this.shown[played] = [...rule, ...message.filter((block) => !("typed" in block))];
    this.showRule(false);
  }

  private showRule(isShown: boolean): void {
    this.showsRule = isShown;
    document.body.classList.toggle("shows-rule", isShown);
    const next = isShown ? this.upcoming : null;
    const played = this.replay?.[0] ?? 0;
    const parts = next
      ? [figure(next.rule), ...blocks([{ caption: next.caption }])]
      : blocks(played > 0 ? (this.shown[played] ?? []) : []);
    byId("message").replaceChildren(...parts);
    for (const row of byId("tree").querySelectorAll("#node .row"))
      row.classList.toggle(
        "is-redex",
        next !== null && row.matches(`:nth-child(${next.line + 1})`),
      );
  }
}

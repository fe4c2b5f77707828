// A student who knows the answers, and has only a mouse, only a keyboard, or only a finger.

import { type Locator, type Page, expect } from "@playwright/test";
import type { Span, View } from "../src/protocol.ts";
import { native, objects, settled } from "./support.ts";

export type Hands = "mouse" | "keyboard" | "touch";

const bare = (spans: Span[]) => spans.map(([text]) => text).join("");

/** Lets a test read what the engine last gave the page to draw. */
export function watchTheEngine(page: Page) {
  return page.addInitScript(() => {
    const parse = JSON.parse;
    JSON.parse = (text) => {
      const value = parse(text);
      if (value?.nodes && value.task) Reflect.set(globalThis, "lastView", value);
      return value;
    };
  });
}

export class Student {
  constructor(
    readonly page: Page,
    readonly hands: Hands,
  ) {}

  view(): Promise<View> {
    return this.page.evaluate(() => Reflect.get(globalThis, "lastView"));
  }

  private async reach(target: Locator) {
    const where = () =>
      target.evaluate((own) => {
        if (own === document.activeElement) return "there";
        return own.closest("#rules")?.contains(document.activeElement) ? "beside" : "away";
      });
    for (let presses = 0, at = await where(); at !== "there"; at = await where()) {
      expect(presses++, "presses of Tab and the arrows").toBeLessThan(45);
      await this.page.keyboard.press(at === "beside" ? "ArrowRight" : "Tab");
    }
  }

  async use(target: Locator) {
    if (this.hands === "mouse") await target.click();
    else if (this.hands === "touch") await target.tap();
    else await this.reach(target).then(() => this.page.keyboard.press("Enter"));
    await settled(this.page);
  }

  press(name: string | RegExp) {
    return this.use(this.page.getByRole("button", { name, exact: true }));
  }

  async write(text: string, field = this.page.locator("#field")) {
    if (this.hands === "keyboard") await this.reach(field);
    else await this.use(field);
    await this.page.keyboard.press("ControlOrMeta+A");
    await this.page.keyboard.insertText(text);
    if (this.hands === "keyboard" || (await field.getAttribute("id")) !== "field")
      await this.page.keyboard.press("Enter");
    else await this.press("Check");
    await settled(this.page);
  }

  answer(text: string) {
    const label = { holds: "It holds", fails: "It fails", none: "There is none" }[text];
    return label ? this.press(label) : this.write(text);
  }

  /** A move such as `app 1`. */
  async move(move: string) {
    const [rule, line] = move.split(" ");
    const places = this.page.locator("#card [role=button][data-pick]:visible");
    if ((await places.count()) > 1) await this.use(places.nth(Number(line) - 1));
    await this.use(this.page.locator("#rules").getByRole("button", { name: rule, exact: true }));
  }

  /** The program solves the problem that is on the screen. */
  async solved(command: string): Promise<string> {
    const { task, nodes, panes } = await this.view();
    const last = (...commands: string[]) =>
      objects(native("--json", ...commands.flatMap((own) => ["-e", own]))).at(-1);
    if (nodes.length === 0) return last(`eval ${task.question[1][0]}`).term;
    const context = bare(nodes[0].state).replace("assuming", "");
    const [protect] = JSON.stringify(panes?.node).match(/protected: /) ?? [];
    const problem = `${context} |- ${nodes[0].constraints.map(bare).join(", ")}`;
    if (task.ask?.kind === "verdict") return last(`prove ${problem}`).holds ? "holds" : "fails";
    const { answers } = last(`${protect ? "match" : command} ${problem}`, "solve");
    const each = answers.map((own: Record<string, string[]>) => {
      const bindings = Object.entries(own.substitution).map(([x, t]) => `${x}/${t}`);
      const rest = own.fixpoints.length > 0 ? ` with ${own.fixpoints.join(", ")}` : "";
      return `${own.context.join(", ")} |- {${bindings.join(", ")}}${rest}`;
    });
    return each.slice(0, command === "enumerate" ? 2 : undefined).join(" or ") || "none";
  }
}

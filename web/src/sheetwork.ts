// Keeps one student's work on a sheet in one place, however many tabs and visits it takes.

import { byId } from "../../src/render/export/drawing.js";
import { type Page, button, notify } from "./page.ts";
import type { Saved, View } from "./protocol.ts";
import * as storage from "./storage.ts";

/** The command that opens its sheet, if that is all that a session has. */
function blankSheet(saved: Saved | null): string | undefined {
  const commands = storage.commandsOf(saved);
  return commands.length === 1 && commands[0].startsWith("sheet text") ? commands[0] : undefined;
}

export class SheetWork {
  /** Whether the student has said that the work in this browser is someone else's. */
  isSomeoneElse = false;
  private aside: storage.Stored | null = null;

  constructor(
    private readonly page: Page,
    private readonly whose: () => string | null | undefined,
  ) {
    addEventListener("storage", () => void this.catchUp());
  }

  /** Other work follows. If nothing can be stored, this is the only way back. */
  putAside(): void {
    const { saved } = this.page.session;
    this.aside = saved && { key: storage.ownKey(), changed: Date.now(), saved };
  }

  /** Away from a sheet, a button in the header leads back to the last one. */
  show({ sheet, replay }: View): void {
    const last = storage.sessions().find(({ sharedKey }) => sharedKey) ?? this.aside;
    const back = byId("back-to-sheet");
    back.hidden = !last || sheet !== null || replay !== null;
    back.onclick = (): void => {
      if (!last) return;
      storage.goOnWith(last.key);
      void this.page.session.start(last.saved).then(() => storage.store(last.saved, true));
    };
  }

  /** Takes over what another tab or an earlier visit has done on this work. Says whether there was any. */
  async catchUp(): Promise<boolean> {
    const newer = storage.changedElsewhere();
    if (newer) return this.page.session.start(newer);
    const blank = this.page.session.saved;
    const opening = blankSheet(blank);
    if (!opening || this.isSomeoneElse) return false;
    const earlier = storage.sessions().find(({ saved }) => {
      const commands = storage.commandsOf(saved);
      return !saved.lesson && commands.length > 1 && commands.includes(opening);
    });
    if (!earlier) return false;
    storage.goOnWith(earlier.key);
    await this.page.session.start(earlier.saved);
    const whose = this.whose() ?? "someone with no name";
    notify(
      `This goes on with the work of ${whose}, from ${new Date(earlier.changed).toLocaleString()}. `,
      button("That is not me", () => {
        this.isSomeoneElse = true;
        storage.startAnother();
        return this.page.session.start(blank);
      }),
    );
    return true;
  }
}

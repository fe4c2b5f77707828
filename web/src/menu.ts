// The dialogs: the menu, the earlier sessions, and the link to share.

import { byId, switchTheme } from "../../src/render/export/drawing.js";
import { element } from "../../src/render/export/typeset.js";
import { download } from "./files.ts";
import { type Page, button } from "./page.ts";
import type { Example, Saved, View } from "./protocol.ts";
import { copyLink, downloadPage } from "./sharing.ts";
import * as storage from "./storage.ts";

/** The name or the number of the lesson that is on. */
function lessonOf({ lesson }: Saved): string | number | undefined {
  if (!lesson) return undefined;
  const [name, [place]] = lesson;
  return name ?? place + 1;
}

function exampleButton({ title, command }: Example): HTMLElement {
  const made = element("button", "", title.replaceAll("`", ""));
  made.dataset.starts = command;
  return made;
}

export class Menu {
  private studentsLink = "";

  constructor(
    private readonly page: Page,
    private readonly switchTo: (saved: Saved | null) => Promise<void>,
  ) {
    const actions = {
      theme: switchTheme,
      open: () => byId("file").click(),
      earlier: () => this.listEarlier(),
      share: () => copyLink(this.page.session.saved?.log ?? ""),
      "students-link": () => copyLink(this.studentsLink),
      "students-page": () => downloadPage("nomstep", this.studentsLink),
      new: () => switchTo(null),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
    for (const dialog of document.querySelectorAll("dialog")) {
      dialog.addEventListener(
        "click",
        ({ target }) => {
          if (target instanceof Element && target.closest("button")) dialog.close();
        },
        { capture: true },
      );
    }
  }

  show({ examples, resume, studentsLink, taking }: View): void {
    this.studentsLink = studentsLink ?? "";
    for (const id of ["students-link", "students-page"]) byId(id).hidden = !studentsLink;
    byId("share").hidden = taking !== null;
    for (const [at, example] of (examples ?? []).entries()) {
      if (at === 0) byId("examples").replaceChildren();
      if (example.group !== examples?.[at - 1]?.group)
        byId("examples").append(element("h4", "", example.group), element("div", "list"));
      byId("examples").lastElementChild?.append(exampleButton(example));
    }
    if (resume) this.listEarlier();
  }

  private listEarlier(): void {
    const entry = ({ changed, saved }: storage.Stored): HTMLElement => {
      const problem = saved.log
        .split("\n")
        .findLast((line) => /^(unify|match|equal|derive|rewrite|query|problem) /.test(line));
      const subject = saved.lesson
        ? `lesson ${lessonOf(saved)}`
        : [/^student (.*)/m.exec(saved.log)?.[1], problem ?? "no problem"]
            .filter(Boolean)
            .join(", ");
      return element(
        "li",
        "",
        button(`${new Date(changed).toLocaleString()}: ${subject.slice(0, 50)}`, () =>
          this.switchTo(saved),
        ),
        button("Download", () => download("session.nom", saved.log)),
      );
    };
    byId("earlier-list").replaceChildren(...storage.sessions().map(entry));
    (byId("earlier-dialog") as HTMLDialogElement).showModal();
  }
}

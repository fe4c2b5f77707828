// Chooses the view for what the engine gives, and turns each click into a command.

import { byId } from "../../src/render/export/drawing.js";
import { blocks } from "./blocks.ts";
import { Field } from "./field.ts";
import { download, sent } from "./files.ts";
import { Lessons } from "./lesson.ts";
import { Marking, slotOf } from "./marking.ts";
import { Menu } from "./menu.ts";
import { type Page, button, focusPrompt, notify } from "./page.ts";
import { Presenting } from "./present.ts";
import { listen } from "./prompt.ts";
import type { Action, Saved, View } from "./protocol.ts";
import { Session } from "./session.ts";
import { SheetView } from "./sheet.ts";
import * as storage from "./storage.ts";
import { Work } from "./work.ts";

/** A button under the message, which runs a command. */
interface Control {
  label: string;
  command: string;
  isMain?: boolean;
}

const control = (command: string): Control => ({
  label: command,
  command,
  isMain: command === "yes",
});

function controlsOf({ controls, panes, wantsAnswer, taking, sheet }: View): Control[] {
  if (taking?.paused)
    return [{ label: "next lesson", command: "", isMain: true }, control("leave")];
  if (controls.length > 0) return controls.map(control);
  if (!panes || wantsAnswer) return [];
  const history = sheet && !sheet.mayUndo ? [] : ["undo", "redo"].map(control);
  if (sheet || panes.rules) return [...history, { label: "next open node", command: "next" }];
  return [...history, ...["hint", "run", "answers"].map(control)];
}

function nameOf(view: View | null): string {
  if (view?.replay) return "present";
  if (view?.taking) return "lesson";
  if (view?.sheet) return "sheet";
  return view?.isWelcome ? "welcome" : "work";
}

export class App implements Page {
  readonly session: Session;
  private readonly work: Work;
  private readonly sheet: SheetView;
  private readonly marking: Marking;
  private readonly views: { show: (view: View) => void }[];
  private readonly refused: () => void;
  private view: View | null = null;
  private started = "";
  private isMarking = false;

  constructor(module: WebAssembly.Module) {
    this.session = new Session(module, {
      show: (view) => this.show(view),
      warn: notify,
      busy: (isBusy) => (byId("stop").hidden = !isBusy),
    });
    this.work = new Work(this);
    this.sheet = new SheetView(this);
    this.marking = new Marking(this);
    this.views = [
      new Lessons(),
      this.sheet,
      new Presenting(this),
      new Field(this),
      this.work,
      new Menu(this, (saved) => this.switchTo(saved)),
    ];
    this.refused = listen(byId("input") as HTMLTextAreaElement, byId("form"), {
      run: (text) => this.act({ do: "run", text }),
      shift: (by) => this.work.shift(by),
      complete: (text) => this.session.ask({ do: "complete", text }),
      offer: (words) => notify(words.join("  ")),
    });
    this.wire();
  }

  run(text: string): void {
    void this.act({ do: "run", text });
  }

  async act(action: Action): Promise<void> {
    this.isMarking = false;
    const before = this.session.saved?.log ?? "";
    if (!(await this.session.act(action))) return;
    if (this.view?.refused) this.refused();
    if (!this.session.saved?.log.startsWith(before)) storage.startAnother();
    this.keep();
  }

  /** Opens the link in the address, or else this tab's session. Says whether the engine answered. */
  async open(): Promise<boolean> {
    const fragment = location.hash.slice(1);
    // A `%` that starts no escape, as in a comment that was typed into the address, stands for itself.
    const text = new URLSearchParams(`text=${fragment.replace(/[+&]/g, encodeURIComponent)}`).get(
      "text",
    );
    const saved = text ? null : storage.ofThisTab();
    storage.startAnother();
    this.isMarking = false;
    if (!(await this.session.start(saved)) && !this.view) return false;
    if (text) {
      await this.session.act({ do: "link", text });
      await this.goOnWithSheet();
    } else if (!saved) await this.session.act({ do: "welcome" });
    if (!this.view?.replay && !this.view?.sheet) focusPrompt();
    return true;
  }

  /** If all that is open is a sheet on which this browser has work, that work comes back. */
  private async goOnWithSheet(): Promise<void> {
    const blank = this.session.saved;
    const commands =
      blank?.log.split("\n").filter((line) => line.trim() && !line.startsWith("%")) ?? [];
    if (!blank || commands.length !== 1 || !commands[0].startsWith("sheet text")) return;
    const earlier = storage
      .sessions()
      .find(
        ({ saved }) =>
          !saved.lesson && /\n(problem|student) /.test(saved.log.split(commands[0])[1] ?? ""),
      );
    if (!earlier) return;
    await this.switchTo(earlier.saved);
    const whose = this.view?.sheet?.student ?? "someone with no name";
    notify(
      `This goes on with the work of ${whose}, from ${new Date(earlier.changed).toLocaleString()}. `,
      button("That is not me", () => this.switchTo(blank)),
    );
  }

  private async switchTo(saved: Saved | null): Promise<void> {
    storage.startAnother();
    this.isMarking = false;
    if (await this.session.start(saved)) this.keep();
    if (saved === null) await this.session.act({ do: "welcome" });
  }

  /** A link's session is stored only once the user has done something in it. */
  private keep(): void {
    if (location.hash) history.replaceState(null, "", location.href.split("#")[0]);
    if (this.session.saved && !storage.store(this.session.saved))
      notify("This browser will not store the session, so a reload would lose it. Use Save.");
  }

  private chooseView(): void {
    const { view } = this;
    document.body.dataset.view = this.isMarking ? "marking" : nameOf(view);
    document.body.classList.toggle("no-tree", !view?.nodes.length);
    document.documentElement.classList.toggle("large", document.body.dataset.view === "present");
  }

  private show(view: View): void {
    this.view = view;
    notify();
    this.chooseView();
    byId("message").replaceChildren(...blocks(view.message));
    byId("message").scrollTop = 0;
    byId("task").replaceChildren(...blocks(view.task));
    byId("prompt").textContent = view.prompt;
    this.showControls(view);
    for (const part of this.views) part.show(view);
    for (const [name, text] of view.downloads) download(name, text);
    if (view.typing?.kind === "command") focusPrompt();
    // A task that gives the start of a command has it typed already.
    const start = view.taskStart ?? "";
    const input = byId("input") as HTMLTextAreaElement;
    if (!input.value || input.value === this.started) input.value = view.refused ? "" : start;
    this.started = start;
  }

  private showControls(view: View): void {
    const controls = controlsOf(view);
    if (byId("controls").textContent === controls.map(({ label }) => label).join("")) return;
    const hadFocus = byId("controls").contains(document.activeElement);
    const made = controls.map(({ label, command, isMain }) =>
      button(label, () => this.run(command), isMain ? "main" : ""),
    );
    byId("controls").replaceChildren(...made);
    if (hadFocus) focusPrompt();
  }

  /** A lesson or a replay would take the next command for an answer, so it is left first. */
  private begin(command: string): void {
    if (this.view?.replay) this.run("stop");
    if (this.view?.taking) this.run("leave");
    this.run(command);
    focusPrompt();
  }

  private async take(files: File[]): Promise<void> {
    if (this.isMarking || files.some((file) => slotOf(file) !== "sheet")) {
      this.setMarking(true);
      return this.marking.take(files);
    }
    const file = files[0] && (await sent(files[0]));
    if (file) await this.act({ do: "drop", file });
    if (file) await this.goOnWithSheet();
    // A lecturer may drop the zip next.
    if (file && this.view?.sheet && file.bytes.includes("%=")) await this.marking.take([files[0]]);
  }

  private setMarking(isMarking: boolean): void {
    this.isMarking = isMarking;
    this.chooseView();
  }

  private wire(): void {
    const actions: Record<string, () => unknown> = {
      stop: () => this.session.stop(),
      save: () => this.sheet.save(),
      begin: () => this.begin("tutorial"),
      present: () => this.act({ do: "present" }),
      mark: () => this.setMarking(true),
      "leave-marking": () => this.setMarking(false),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
    addEventListener("click", ({ target }) => {
      const { run, starts } =
        (target instanceof Element &&
          target.closest<HTMLElement>("[data-run], [data-starts]")?.dataset) ||
        {};
      if (run) this.run(run);
      if (starts) this.begin(starts);
    });
    const chooser = byId("file") as HTMLInputElement;
    chooser.onchange = (): void =>
      void this.take([...(chooser.files ?? [])]).then(() => (chooser.value = ""));
    addEventListener("keydown", (event) => {
      if (event.key === "Escape" && !byId("stop").hidden) this.session.stop();
    });
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => {
      event.preventDefault();
      void this.take([...(event.dataTransfer?.files ?? [])]);
    });
    addEventListener("hashchange", () => void this.open());
  }
}

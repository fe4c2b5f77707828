// Chooses the view for what the engine gives, and turns each click into a command.

import { byId } from "../../src/render/export/drawing.js";
import { element, math } from "../../src/render/export/typeset.js";
import { blocks, prose } from "./blocks.ts";
import { showControls } from "./controls.ts";
import { Course, nameOfSkill } from "./course.ts";
import { download, sent, textOf } from "./files.ts";
import { Editor } from "./editor.ts";
import { Lessons } from "./lesson.ts";
import { Marking, slotOf } from "./marking.ts";
import { Menu } from "./menu.ts";
import { type Page, focusPrompt, notify } from "./page.ts";
import { Presenting } from "./present.ts";
import { listen } from "./prompt.ts";
import type { Action, Saved, View } from "./protocol.ts";
import { Reply } from "./reply.ts";
import { Session } from "./session.ts";
import { carriedLink } from "./sharing.ts";
import { SheetView } from "./sheet.ts";
import { SheetWork } from "./sheetwork.ts";
import * as storage from "./storage.ts";
import { Work } from "./work.ts";

/** The views in which a student works on one card, and needs no command. */
const WITH_A_CARD = ["lesson", "sheet", "exercise"];

type Tool = "marking" | "editor" | null;

function nameOf(view: View | null): string {
  if (view?.replay) return "present";
  if (view?.taking || view?.turn) return "lesson";
  if (view?.sheet) return "sheet";
  if (view?.exercise) return "exercise";
  return view?.isWelcome ? "welcome" : "work";
}

/** Moving an element takes the focus from it, so one that is in its place stays. */
function putInto(parent: Element, child: HTMLElement): void {
  if (child.parentElement !== parent) parent.append(child);
}

export class App implements Page {
  readonly session: Session;
  private readonly work: Work;
  private readonly sheet: SheetView;
  private readonly sheetWork: SheetWork;
  private readonly marking: Marking;
  private readonly editor: Editor;
  private readonly presenting: Presenting;
  private readonly reply: Reply;
  /** The field and the feedback. A new drawing of the tree may take them out of the document. */
  private readonly replyBox = byId("reply");
  private readonly views: { show: (view: View) => void }[];
  private readonly refused: () => void;
  private view: View | null = null;
  private started = "";
  /** A view for the lecturer, which stands in front of the session. */
  private tool: Tool = null;
  private wantsCommands = false;
  private wantsRules = false;
  private hasWarned = false;

  constructor(module: WebAssembly.Module) {
    this.session = new Session(module, {
      show: (view) => this.show(view),
      warn: notify,
      busy: (isBusy) => (byId("stop").hidden = !isBusy),
    });
    this.work = new Work(this);
    this.sheet = new SheetView(this);
    this.marking = new Marking(this);
    this.editor = new Editor(
      this,
      (link) => void this.tryOut(link),
      (file) => {
        this.setTool("marking");
        void this.marking.take([file]);
      },
    );
    this.presenting = new Presenting(this);
    this.reply = new Reply(this);
    this.sheetWork = new SheetWork(this, () => this.view?.sheet?.student);
    this.views = [
      new Lessons(),
      new Course(),
      this.sheet,
      this.reply,
      new Menu(this, (saved) => this.switchTo(saved)),
    ];
    this.refused = listen(byId("input") as HTMLTextAreaElement, byId("go"), {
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
    this.tool = null;
    if (await this.sheetWork.catchUp())
      return notify("This tab has caught up with your work in another. Please try that again.");
    const before = this.session.saved;
    if (!(await this.session.act(action))) return;
    if (this.view?.refused) this.refused();
    if (!storage.goesOn(before, this.session.saved)) storage.startAnother();
    this.keep();
  }

  /** Opens the link in the address, or else this tab's session. Says whether the engine answered. */
  async open(): Promise<boolean> {
    const fragment = location.hash.slice(1);
    // A `%` that starts no escape, as in a comment that was typed into the address, stands for itself.
    const text = new URLSearchParams(`text=${fragment.replace(/[+&]/g, encodeURIComponent)}`).get(
      "text",
    );
    storage.startAnother();
    // Files on one disk share a store, and this tab may have had another of them open.
    const carried = carriedLink();
    const isReload = performance
      .getEntriesByType("navigation")
      .some((own) => Reflect.get(own, "type") === "reload");
    const saved = text || (carried && !isReload) ? null : storage.ofThisTab();
    this.tool = null;
    if (!(await this.session.start(saved)) && !this.view) return false;
    if (text) await this.session.act({ do: "link", text });
    else if (!saved)
      await this.session.act(carried ? { do: "link", text: carried } : { do: "welcome" });
    await this.sheetWork.catchUp();
    if (!this.view?.replay && !this.hasCard()) focusPrompt();
    return true;
  }

  private async switchTo(saved: Saved | null): Promise<void> {
    storage.startAnother();
    this.tool = null;
    if (await this.session.start(saved)) this.keep();
    if (saved === null) await this.session.act({ do: "welcome" });
  }

  /** A link's session is stored only once the user has done something in it. */
  private keep(): void {
    try {
      if (location.hash) history.replaceState(null, "", location.href.split("#")[0]);
    } catch {
      // A sandboxed frame may not change its address.
    }
    const { saved } = this.session;
    if (saved && !storage.store(saved, Boolean(this.view?.sheet)) && !this.hasWarned) {
      this.hasWarned = true;
      notify(
        "This browser will not store your work, so a reload would lose it. Download it before you leave.",
      );
    }
  }

  private hasCard(): boolean {
    return WITH_A_CARD.includes(document.body.dataset.view ?? "");
  }

  private chooseView(): void {
    const { view } = this;
    const { classList, dataset } = document.body;
    dataset.view = this.tool ?? nameOf(view);
    const hasEnded = dataset.view === "lesson" && (view?.taking?.paused ?? true);
    classList.toggle("no-tree", !view?.nodes.length || hasEnded);
    classList.toggle(
      "at-once",
      dataset.view === "exercise" && view?.nodes.length === 1 && !this.wantsRules,
    );
    classList.toggle("has-card", this.hasCard());
    classList.toggle("has-commands", this.wantsCommands || view?.task.ask?.kind === "command");
    byId("commands").ariaPressed = String(classList.contains("has-commands"));
    document.documentElement.classList.toggle("large", dataset.view === "present");
  }

  private show(view: View): void {
    const focused = document.activeElement;
    this.view = view;
    notify();
    putInto(byId("reply-place"), this.replyBox);
    this.chooseView();
    const message = byId("message");
    putInto(this.hasCard() ? this.replyBox : byId("main"), message);
    putInto(byId(this.hasCard() ? "card" : "command-row"), byId("controls"));
    // The card asks for the confirmation in its own words.
    const isConfirming = view.task.ask?.kind === "confirm";
    const feedback = view.sheet?.problems[(view.sheet.current ?? 0) - 1]?.feedback ?? [];
    const recalls =
      feedback.length > 0 &&
      view.verdict === null &&
      !view.refused &&
      !view.taking &&
      !this.wantsCommands;
    const said = isConfirming ? view.message.slice(0, -1) : view.message;
    message.replaceChildren(...blocks(recalls && view.nodes.length <= 1 ? feedback : said));
    message.dataset.verdict =
      view.refused && view.verdict === null ? "refused" : String(view.verdict);
    message.scrollTop = 0;
    this.showQuestion(view);
    showControls(view);
    for (const part of this.views) part.show(view);
    const isClaiming = this.reply.asked?.kind === "claim";
    if (!this.work.show(view, isClaiming ? this.replyBox : null))
      putInto(byId("reply-place"), this.replyBox);
    this.presenting.show(view);
    this.sheetWork.show(view);
    for (const [name, text] of view.downloads) download(name, text);
    this.showPrompt(view);
    this.keepFocus(view, focused);
  }

  /** A lesson or a sheet writes its own question over this one. */
  private showQuestion({ exercise, task }: View): void {
    const definitions = task.definitions.map((text) => element("div", "", math(text)));
    byId("definitions").replaceChildren(...(this.hasCard() ? definitions : []));
    byId("question").replaceChildren();
    if (!exercise) return;
    byId("question").append(
      element("div", "heading", element("h3", "", `Practice: ${nameOfSkill(exercise)}`)),
      element("p", "asks", prose(task.question)),
    );
  }

  private showPrompt(view: View): void {
    byId("prompt").textContent = view.prompt;
    // A task that gives the start of a command has it typed already.
    const start = view.taskStart ?? "";
    const input = byId("input") as HTMLTextAreaElement;
    if (!input.value || input.value === this.started) input.value = view.refused ? "" : start;
    this.started = start;
  }

  /** The focus goes to what is to be used next, unless the user is typing elsewhere or asked for help. */
  private keepFocus(view: View, focused: Element | null): void {
    if (view.typing?.kind === "command") return focusPrompt();
    const isThere =
      focused instanceof HTMLElement && focused !== document.body && focused.offsetParent !== null;
    if (!this.hasCard()) return isThere ? undefined : focusPrompt();
    if (isThere && focused.matches("#input, #name, #tree")) return;
    const { asked } = this.reply;
    const isOnPaper = !view.panes?.rules || view.nodes.length === 1;
    const next =
      byId("controls").querySelector<HTMLElement>(".main") ??
      (asked && (asked.kind === "claim" || isOnPaper) ? this.reply.first() : this.work.first()) ??
      byId("question").querySelector<HTMLElement>(".main");
    const isStillTyping =
      isThere && focused.matches("#field") && !view.turn && view.verdict !== true;
    (isStillTyping ? focused : next)?.focus({ preventScroll: true });
    if (view.message.length > 0) byId("message").scrollIntoView({ block: "nearest" });
  }

  /** A lesson or a replay would take the next command for an answer, so it is left first. */
  private async begin(command: string): Promise<void> {
    if (this.view?.replay) await this.act({ do: "run", text: "stop" });
    if (this.view?.taking) await this.act({ do: "run", text: "leave" });
    // Other work does not belong in a hand-in.
    if (this.view?.sheet) {
      this.sheetWork.putAside();
      await this.switchTo(null);
    }
    this.run(command);
  }

  private async take(files: File[]): Promise<void> {
    if (this.tool === "editor" && files.length === 1 && slotOf(files[0]) === "sheet")
      return this.editor.replaceWith(await textOf(files[0]));
    if (this.tool === "marking" || files.some((file) => slotOf(file) !== "sheet")) {
      this.setTool("marking");
      return this.marking.take(files);
    }
    const file = files[0] && (await sent(files[0]));
    if (file) await this.act({ do: "drop", file });
    if (file) await this.sheetWork.catchUp();
    // A lecturer may drop the zip next.
    if (file && this.view?.sheet && file.bytes.includes("%=")) await this.marking.take([files[0]]);
  }

  private setTool(tool: Tool): void {
    this.tool = tool;
    this.chooseView();
    if (tool !== "editor") return;
    byId("back-to-editor").hidden = true;
    void this.editor.check();
  }

  /** The editor's text, as a student gets it. */
  private async tryOut(link: string): Promise<void> {
    await this.switchTo({ log: "", lesson: null, file: null });
    this.sheetWork.isSomeoneElse = true;
    await this.act({ do: "link", text: link });
    byId("back-to-editor").hidden = false;
  }

  private wire(): void {
    const actions: Record<string, () => unknown> = {
      stop: () => this.session.stop(),
      save: () => this.sheet.save(),
      commands: () => {
        this.wantsCommands = !this.wantsCommands;
        this.chooseView();
        byId("input").focus();
      },
      present: () => this.act({ do: "present" }),
      mark: () => this.setTool("marking"),
      write: () => this.setTool("editor"),
      "back-to-editor": () => this.setTool("editor"),
      "leave-editor": () => this.setTool(null),
      "leave-marking": () => this.setTool(null),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
    addEventListener("click", ({ target }) => {
      const { run, starts, opens, shows } =
        (target instanceof Element &&
          target.closest<HTMLElement>("[data-run], [data-starts], [data-opens], [data-shows]")
            ?.dataset) ||
        {};
      if (run && !this.presenting.take(run)) this.run(run);
      if (starts) void this.begin(starts);
      if (shows) {
        this.wantsRules = !this.wantsRules;
        this.chooseView();
      }
      if (opens) (byId(opens) as HTMLDialogElement).showModal();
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

// The explorer in a browser. It draws what the engine gives, and turns each click into a command.

import { Drawing, byId, element, switchTheme } from "../../src/render/export/drawing.js";
import { blocks } from "./blocks.ts";
import { compile } from "./engine.ts";
import { listen } from "./prompt.ts";
import type { Action, Panes, Saved, View } from "./protocol.ts";
import { Session } from "./session.ts";
import * as storage from "./storage.ts";

const input = byId("input") as HTMLTextAreaElement;
const dialog = byId("earlier-dialog") as HTMLDialogElement;
const menu = (id: string): HTMLSelectElement => byId(id) as HTMLSelectElement;
const drawing = new Drawing(byId("tree"), (place) => run(`goto ${drawing.nodes[place].id}`));
const session = new Session(await compile(), { show, warn, busy: (isBusy) => (byId("stop").hidden = !isBusy) });
let panes: Panes | null = null;

function button(label: string, action: () => void): HTMLElement {
  const made = element("button", "", label);
  made.onclick = action;
  return made;
}

function warn(sentence: string): void {
  byId("notice").textContent = sentence;
}

function download(name: string, text: string): void {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(new Blob([text], { type: "application/octet-stream" })) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A link's session is stored only once the user has done something in it. */
function keep(): void {
  if (location.hash) history.replaceState(null, "", location.href.split("#")[0]);
  if (session.saved && !storage.store(session.saved)) warn("This browser will not store the session, so a reload would lose it. Use Save.");
}

async function act(action: Action): Promise<void> {
  const before = session.saved?.log ?? "";
  if (!(await session.act(action))) return;
  if (!session.saved?.log.startsWith(before)) storage.startAnother();
  keep();
}

function run(text: string): void {
  void act({ do: "run", text });
}

/** A lesson or a replay would take the next command for an answer, so it is left first. */
function leave(): void {
  const word = [...byId("controls").children].map((control) => control.textContent).find((label) => label === "stop" || label === "leave");
  if (word) run(word);
}

function select(pick: number | null): void {
  void session.ask({ do: "select", pick }, (response) => showPanes(response.panes));
}

function showPanes(next: Panes | null): void {
  const hadFocus = byId("node").contains(document.activeElement);
  panes = next;
  byId("explorer").hidden = !next;
  byId("tally").textContent = next?.tally ?? "";
  if (!next) return;
  const moves = { names: next.picks, picked: next.picked, apply: (pick: number) => void act({ do: "apply", pick }) };
  byId("node").replaceChildren(element("h2", "", next.node.title), ...blocks(next.node.blocks, moves));
  byId("preview").replaceChildren(element("h2", "", next.preview.title), ...blocks(next.preview.blocks));
  byId("rules").hidden = !next.rules;
  byId("rules").replaceChildren(...(next.rules ?? []).map((name, rule) => button(name, () => void act({ do: "try", rule }))));
  if (hadFocus) (byId("node").querySelector<HTMLElement>(".picked") ?? byId("go")).focus();
}

function show(view: View): void {
  warn("");
  byId("welcome").hidden = view.nodes.length > 0 || view.task.length > 0;
  byId("tree").hidden = !byId("welcome").hidden;
  showPanes(view.panes);
  for (const id of ["lesson", "message", "task"] as const) byId(id).replaceChildren(...blocks(view[id]));
  byId("said").scrollTop = view.message.length > 0 && view.lesson.length > 0 ? byId("message").offsetTop - byId("lesson").offsetTop : 0;
  byId("prompt").textContent = view.prompt;
  const wasInControls = byId("controls").contains(document.activeElement);
  const commands = view.controls.length > 0 ? view.controls : view.panes ? ["undo", "redo", "hint", "why", "run", "answers"] : [];
  if (byId("controls").textContent !== commands.join("")) {
    byId("controls").replaceChildren(...commands.map((command) => button(command, () => run(command))));
    if (wasInControls) input.focus();
  }
  if (view.examples && menu("examples").length === 1) menu("examples").append(...view.examples.map(([name, title]) => new Option(`${name}: ${title}`, `replay ${name}`)));
  if (view.nodes.length <= 1) drawing.folded.clear();
  drawing.set(view.nodes);
  drawing.choose(view.nodes.findIndex((node) => node.id === view.cursor));
  view.downloads.forEach(([name, text]) => download(name, text));
  if (view.start !== null) {
    input.value = view.start;
    input.focus();
  }
  if (view.resume) listEarlier();
}

async function switchTo(saved: Saved | null): Promise<void> {
  dialog.close();
  storage.startAnother();
  if (await session.start(saved)) keep();
  input.focus();
}

function listEarlier(): void {
  const entry = ({ changed, saved }: storage.Stored): HTMLElement => {
    const subject = saved.lesson ? `lesson ${saved.lesson[0] ?? saved.lesson[1][0] + 1}` : (saved.log.split("\n").findLast((line) => /^(unify|match|equal|derive|rewrite|query|problem) /.test(line)) ?? "no problem");
    return element("li", "", button(`${new Date(changed).toLocaleString()}: ${subject.slice(0, 50)}`, () => void switchTo(saved)), button("Download", () => download("session.nom", saved.log)));
  };
  byId("earlier-list").replaceChildren(...storage.sessions().map(entry));
  dialog.showModal();
}

async function load(file: File | undefined): Promise<void> {
  if (file && file.size > 4 << 20) warn("The page takes a file of at most 4 MiB.");
  else if (file) await act({ do: "drop", name: file.name, text: await file.text() });
}

async function share(): Promise<void> {
  const lesson = session.saved?.lesson;
  const text = lesson && !session.saved?.file ? `tutorial ${lesson[0] ?? lesson[1][0] + 1}` : (session.saved?.log ?? "");
  const link = `${location.href.split("#")[0]}#${encodeURIComponent(text)}`;
  const field = Object.assign(document.createElement("input"), { value: link, readOnly: true, ariaLabel: "The link" });
  const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
  byId("notice").replaceChildren(isCopied ? "This link is copied: " : "Copy this link: ", field);
  field.select();
}

async function open(): Promise<void> {
  const fragment = location.hash.slice(1);
  storage.startAnother();
  await session.start(fragment ? null : storage.ofThisTab());
  // A `%` that starts no escape, as in a comment that was typed into the address, stands for itself.
  const text = new URLSearchParams(`text=${fragment.replace(/[+&]/g, encodeURIComponent)}`).get("text");
  if (text) await session.act({ do: "link", text });
  document.body.dataset.ready = String(Math.round(performance.now()));
}

const shift = (by: number): void => {
  if (panes?.picks.length) select((panes.picked + by + panes.picks.length) % panes.picks.length);
};
listen(input, byId("form"), { run, shift, complete: (text) => session.ask({ do: "complete", text }), offer: (words) => warn(words.join("  ")) });

const actions: Record<string, () => unknown> = {
  stop: () => session.stop(),
  theme: switchTheme,
  fold: () => drawing.fold(),
  open: () => byId("file").click(),
  earlier: listEarlier,
  share,
  new: () => switchTo(null),
};
for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
for (const control of document.querySelectorAll<HTMLElement>("[data-run]")) {
  control.onclick = (): void => {
    if (control.dataset.run === "tutorial") leave();
    run(control.dataset.run ?? "");
    if (matchMedia("(pointer: fine)").matches) input.focus();
  };
}
for (const list of ["examples", "exercises", "export"].map(menu)) {
  list.onchange = (): void => {
    if (list.id !== "export") leave();
    run(list.value);
    list.selectedIndex = 0;
    if (matchMedia("(pointer: fine)").matches) input.focus();
  };
}
byId("file").onchange = (event): void => {
  const field = event.target as HTMLInputElement;
  void load(field.files?.[0]).then(() => (field.value = ""));
};
byId("node").onkeydown = (event): void => {
  const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (by) shift(by);
};
byId("tree").onkeydown = (event): void => {
  const next = drawing.nodes[drawing.chosen + ({ ArrowUp: -1, ArrowDown: 1 }[event.key] ?? NaN)];
  if (next) {
    event.preventDefault();
    run(`goto ${next.id}`);
  }
};
addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !byId("stop").hidden) session.stop();
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  void load(event.dataTransfer?.files[0]);
});
addEventListener("hashchange", () => void open());

/** For scripts: what `nomstep --json` would print. */
Object.assign(globalThis, { nomstepJson: async (text: string) => (await session.ask({ do: "json", text }))?.json });
await open();

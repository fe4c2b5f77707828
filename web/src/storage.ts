// Where sessions are kept. A tab has its own in sessionStorage, for a reload. Each opening of the page
// also has a key of its own in localStorage, so no tab and no link writes over another's work.
// Tabs that work on one sheet share a key, and keep in step.

import type { Saved } from "./protocol.ts";

export interface Stored {
  key: string;
  changed: number;
  saved: Saved;
  /** For work on a sheet, the key under which all its tabs store it. */
  sharedKey?: string;
}

const PREFIX = "nomstep session ";
const KEPT = 50;
const newKey = (): string => `${PREFIX}${Date.now()} ${Math.random()}`;
let own: string = newKey();
/** What this tab last knew to be stored under its key. */
let known: string | undefined;

function read(store: () => Storage, key: string): Stored | null {
  try {
    const found = JSON.parse(store().getItem(key) ?? "null");
    return typeof found?.saved?.log === "string" ? { ...found, key } : null;
  } catch {
    return null;
  }
}

/** The newest first. */
export function sessions(): Stored[] {
  try {
    const all = Object.keys(localStorage)
      .filter((key) => key.startsWith(PREFIX))
      .flatMap((key) => read(() => localStorage, key) ?? []);
    return all.toSorted((one, other) => other.changed - one.changed);
  } catch {
    return [];
  }
}

export function commandsOf(saved: Saved | null): string[] {
  return saved?.log.split("\n").filter((line) => line.trim() && !line.startsWith("%")) ?? [];
}

/** Whether `later` has all the commands of `earlier`. The first line of a log may change. */
export function goesOn(earlier: Saved | null, later: Saved | null): boolean {
  const commands = commandsOf(later);
  return commandsOf(earlier).every((command, at) => command === commands[at]);
}

/** After a reload, the session that this tab had. On a sheet it keeps its key too. */
export function ofThisTab(): Saved | null {
  const found = read(() => sessionStorage, PREFIX);
  if (found?.sharedKey) {
    own = found.sharedKey;
    known = found.saved.log;
  }
  return found?.saved ?? null;
}

export const ownKey = (): string => own;

/** What is stored from now on is another session. */
export function startAnother(): void {
  own = newKey();
  known = undefined;
}

/** What is stored from now on goes on with the session under `key`. */
export function goOnWith(key: string): void {
  own = key;
  known = read(() => localStorage, key)?.saved.log;
}

/** This tab's session, if another tab has changed it since it was last asked for. */
export function changedElsewhere(): Saved | null {
  const saved = read(() => localStorage, own)?.saved;
  if (!saved || known === undefined || saved.log === known) return null;
  known = saved.log;
  return saved;
}

/** In a full store the oldest sessions give way. One that could never fit pushes out none. */
function putMakingRoom(text: string): void {
  const others = (): Stored[] => sessions().filter(({ key }) => key !== own);
  for (;;) {
    try {
      return localStorage.setItem(own, text);
    } catch (full) {
      const all = others();
      const oldest = all.at(-1);
      let held = 0;
      for (const { key } of all) held += localStorage.getItem(key)?.length ?? 0;
      if (!oldest || held < text.length - (localStorage.getItem(own)?.length ?? 0)) throw full;
      localStorage.removeItem(oldest.key);
    }
  }
}

/** Says whether the browser took it. */
export function store(saved: Saved, isOnASheet: boolean): boolean {
  try {
    const text = JSON.stringify({
      changed: Date.now(),
      saved,
      sharedKey: isOnASheet ? own : undefined,
    });
    sessionStorage.setItem(PREFIX, text);
    if (!saved.lesson && !saved.log.trim().includes("\n")) return true;
    const isNew = localStorage.getItem(own) === null;
    putMakingRoom(text);
    known = saved.log;
    // A session that this one has taken further holds nothing more.
    const isSpare = (other: Stored, place: number): boolean =>
      place >= KEPT || (!other.saved.lesson && saved.log.startsWith(other.saved.log));
    if (isNew)
      sessions()
        .filter(({ key }) => key !== own)
        .filter(isSpare)
        .forEach(({ key }) => localStorage.removeItem(key));
    return true;
  } catch {
    return false;
  }
}

/** The student's progress in this browser, once `more` has been added. */
export function progress(more: string[] = []): string[] {
  try {
    const before = localStorage.getItem("nomstep lessons")?.split(" ") ?? [];
    const all = [...new Set([...before, ...more])];
    if (all.length > before.length) localStorage.setItem("nomstep lessons", all.join(" "));
    return all;
  } catch {
    return more;
  }
}

/** A text that is being typed, by what it is for. */
export function draft(name: string): string | null {
  try {
    return localStorage.getItem(`nomstep draft ${name}`);
  } catch {
    return null;
  }
}

/** Says whether the browser took it. An empty text is forgotten. */
export function keepDraft(name: string, text: string): boolean {
  try {
    if (text) localStorage.setItem(`nomstep draft ${name}`, text);
    else localStorage.removeItem(`nomstep draft ${name}`);
    return true;
  } catch {
    return false;
  }
}

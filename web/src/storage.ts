// Where sessions are kept. A tab has its own in sessionStorage, for a reload. Each opening of the page
// also has a key of its own in localStorage, so no tab and no link writes over another's work.

import type { Saved } from "./protocol.ts";

export interface Stored {
  key: string;
  changed: number;
  saved: Saved;
}

const PREFIX = "nomstep session ";
const KEPT = 50;
const newKey = (): string => `${PREFIX}${Date.now()} ${Math.random()}`;
let own: string = newKey();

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

export const ofThisTab = (): Saved | null => read(() => sessionStorage, PREFIX)?.saved ?? null;

/** What is stored from now on is another session. */
export function startAnother(): void {
  own = newKey();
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
export function store(saved: Saved): boolean {
  try {
    const text = JSON.stringify({ changed: Date.now(), saved });
    sessionStorage.setItem(PREFIX, text);
    if (!saved.lesson && !saved.log.trim().includes("\n")) return true;
    const isNew = localStorage.getItem(own) === null;
    putMakingRoom(text);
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

/** The lessons that are done in this browser, once `more` have been added. */
export function lessonsDone(more: string[] = []): string[] {
  try {
    const before = localStorage.getItem("nomstep lessons")?.split(" ") ?? [];
    const all = [...new Set([...before, ...more])];
    if (all.length > before.length) localStorage.setItem("nomstep lessons", all.join(" "));
    return all;
  } catch {
    return more;
  }
}

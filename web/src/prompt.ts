// The line where commands are typed, with its history and completion.

import { isComposing } from "./page.ts";

export interface Listener {
  run: (text: string) => Promise<void>;
  complete: (text: string) => Promise<{ before: string; words: string[] } | undefined>;
  offer: (words: string[]) => void;
  /** Alt with an arrow chooses a move. */
  shift: (by: number) => void;
}

const common = (one: string, other: string): string =>
  other.startsWith(one) ? one : common(one.slice(0, -1), other);

/** Gives what to call after a refusal, which puts the line back to be mended. */
export function listen(
  input: HTMLTextAreaElement,
  enter: HTMLElement,
  listener: Listener,
): () => void {
  const history: string[] = [];
  /** How far back in the history the line is, and the line that the engine has not answered yet. */
  let back = 0;
  let sent = "";
  const put = (text: string): void => {
    input.value = text;
    input.rows = Math.min(8, text.split("\n").length);
  };
  const submit = (): void => {
    const text = input.value;
    if (text.trim() && text !== history.at(-1)) history.push(text);
    back = 0;
    put("");
    sent = text;
    void listener.run(text).then(() => (sent = sent === text ? "" : sent));
  };
  const complete = async (): Promise<void> => {
    const typed = input.value;
    const found = await listener.complete(typed);
    if (!found?.words.length || input.value !== typed) return;
    put(
      found.before + (found.words.length === 1 ? `${found.words[0]} ` : found.words.reduce(common)),
    );
    if (found.words.length > 1) listener.offer(found.words);
  };

  enter.onclick = submit;
  input.oninput = (): void => void (input.rows = Math.min(8, input.value.split("\n").length));
  input.onkeydown = (event): void => {
    const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (isComposing(event) || event.shiftKey) return;
    if (event.key === "Enter") submit();
    // On an empty line, Tab goes on to the next control.
    else if (event.key === "Tab" && input.value) void complete();
    else if (event.key === "Escape" && input.value) put("");
    else if (by && event.altKey) listener.shift(by);
    else if (by && (input.rows === 1 || input.value === history[history.length - back])) {
      back = Math.max(0, Math.min(history.length, back - by));
      put(history[history.length - back] ?? "");
    } else return;
    event.preventDefault();
  };
  return (): void => {
    if (input.value || !sent) return;
    put(sent);
    input.select();
  };
}

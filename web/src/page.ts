// What every view may do: send a request, and tell the user something.

import { byId } from "../../src/render/export/drawing.js";
import { element } from "../../src/render/export/typeset.js";
import type { Action } from "./protocol.ts";
import type { Session } from "./session.ts";

export interface Page {
  session: Session;
  /** Something that the user does, after which the session is stored. */
  act: (action: Action) => Promise<void>;
  run: (text: string) => void;
}

export function button(label: string | Node, action: () => unknown, className = ""): HTMLElement {
  return Object.assign(element("button", className, label), { type: "button", onclick: action });
}

export function notify(...content: (string | Node)[]): void {
  byId("notice").replaceChildren(...content);
}

/** On a phone that would bring up the keyboard over the work. */
export function focusPrompt(): void {
  if (matchMedia("(pointer: fine)").matches) byId("input").focus();
}

/** Whether a key belongs to an input method. Safari ends a composition with an Enter of code 229. */
export const isComposing = (event: KeyboardEvent): boolean =>
  event.isComposing || event.keyCode === 229;

/** A sandboxed frame may never submit a form, so no field relies on one. */
export function onEnter(input: HTMLElement, action: () => void): void {
  input.onkeydown = (event): void => {
    if (event.key !== "Enter" || isComposing(event)) return;
    event.preventDefault();
    action();
  };
}

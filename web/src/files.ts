// Files that come to the page, and files that leave it.

import { element } from "../../src/render/export/typeset.js";
import { notify } from "./page.ts";
import type { File as Sent } from "./protocol.ts";

const MAX_MIB = 48;

/** The engine decodes it, as the program would. */
export async function sent(file: File): Promise<Sent | undefined> {
  if (file.size > MAX_MIB << 20) {
    notify(
      `${file.name} is larger than the ${MAX_MIB} MiB that the page takes. The program takes more.`,
    );
    return undefined;
  }
  const all = new Uint8Array(await file.arrayBuffer());
  let bytes = "";
  for (let at = 0; at < all.length; at += 8192)
    bytes += String.fromCharCode(...all.subarray(at, at + 8192));
  return { name: file.name, bytes };
}

export const asBytes = (text: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(text, (character) => character.charCodeAt(0));

/** A frame may forbid downloads, and no script is told, so there the text is offered too. */
export function download(name: string, content: string | Uint8Array<ArrayBuffer>): void {
  const link = Object.assign(document.createElement("a"), {
    download: name,
    href: URL.createObjectURL(new Blob([content], { type: "application/octet-stream" })),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  if (window.self === window.top) return;
  const doubt = `This site may block downloads. If ${name} has not arrived, `;
  if (typeof content !== "string") return notify(`${doubt}open the page in a tab of its own.`);
  notify(
    `${doubt}copy this into a file of that name:`,
    Object.assign(element("textarea", ""), { value: content, readOnly: true, ariaLabel: name }),
  );
}

export const forAFile = (text: string): string =>
  text
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .slice(0, 40)
    .replace(/^-|-$/g, "");

/** For the editor. Windows may have saved it as UTF-16. */
export async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  try {
    return new TextDecoder(encoding ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

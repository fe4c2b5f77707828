// Hands a sheet, a lesson or a session on: as a link, or as a copy of this page that opens it.

import { element } from "../../src/render/export/typeset.js";
import { download } from "./files.ts";
import { notify } from "./page.ts";

/** The page as it came, before any work was drawn in it. */
const UNTOUCHED = document.documentElement.cloneNode(true) as HTMLElement;
const CARRIER = "meta[name='nomstep-link']";

/** What this copy of the page is to open, if it was made for a sheet or a lesson. */
export const carriedLink = (): string =>
  decodeURIComponent(document.querySelector<HTMLMetaElement>(CARRIER)?.content ?? "");

export function downloadPage(name: string, text: string): void {
  const page = UNTOUCHED.cloneNode(true) as HTMLElement;
  page.querySelector(CARRIER)?.setAttribute("content", encodeURIComponent(text));
  download(`${name}.html`, `<!DOCTYPE html>\n${page.outerHTML}`);
}

export async function copyLink(text: string): Promise<void> {
  const link = `${location.href.split("#")[0]}#${encodeURIComponent(text)}`;
  const field = Object.assign(element("input", ""), {
    value: link,
    readOnly: true,
    ariaLabel: "The link",
  }) as HTMLInputElement;
  const isCopied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  const isLocal = location.protocol === "file:";
  const doubt = isLocal
    ? " It names a file on your disk, so it works only here. Give others the one HTML file."
    : "";
  notify(isCopied ? "This link is copied: " : "Copy this link: ", field, doubt);
  field.select();
}

// What the page shows outlasts a reload, Back, and a visit to the manual. It can also be put in a link.

import type { Held } from "./held";

/** The input's fields, with the chosen `view` and the construction's `term` among them, and its file if it has one. */
export interface State {
  fields: Record<string, string>;
  file?: Held | undefined;
}

export const MOST_LINK_CHARACTERS = 4000;
/** A tab's own storage holds only a few million characters. */
const MOST_STORED_BYTES = 2 ** 20;
const KEY = "lincomp";

function withoutFragment(): string {
  return location.href.split("#")[0] ?? "";
}

/** It is kept with this entry of the browser's history, and not in the address. The tab keeps a copy for new entries. */
export function remember(state: State): void {
  const { fields, file } = state;
  const small = file && file.size <= MOST_STORED_BYTES ? { ...file, bytes: file.bytes.toBase64() } : undefined;
  try {
    history.replaceState(state, "", withoutFragment());
    sessionStorage.setItem(KEY, JSON.stringify({ fields, file: small }));
  } catch {
    // A browser may refuse a large state, or many in a row. Only a reload then loses anything.
  }
}

function stored(): State {
  try {
    const { fields, file } = JSON.parse(sessionStorage.getItem(KEY) ?? "");
    return { fields, file: file && { ...file, bytes: Uint8Array.fromBase64(file.bytes) } };
  } catch {
    return { fields: {} };
  }
}

/** From the link that was followed, or else from before a reload, or else from this tab's last visit. */
export function recalled(): State {
  if (location.hash.length > 1) return { fields: Object.fromEntries(new URLSearchParams(location.hash.slice(1))) };
  return history.state ?? stored();
}

/** The fragment of an address is never sent to its host. */
export function linkTo({ fields }: State): string {
  return `${withoutFragment()}#${new URLSearchParams(fields)}`;
}

// What the page shows outlasts a reload, and can be put in a link.

/** The input's fields, with the chosen `view` among them, and its file if it has one. */
export interface State {
  fields: Record<string, string>;
  file?: File | undefined;
}

export const MOST_LINK_CHARACTERS = 4000;

function withoutFragment(): string {
  return location.href.split("#")[0] ?? "";
}

/** It is kept with this entry of the browser's history, and not in the address. */
export function remember(state: State): void {
  try {
    history.replaceState(state, "", withoutFragment());
  } catch {
    // A browser may refuse a large state, or many in a row. Only a reload then loses anything.
  }
}

/** From the link that was followed, or else from before a reload. */
export function recalled(): State {
  if (location.hash.length > 1) return { fields: Object.fromEntries(new URLSearchParams(location.hash.slice(1))) };
  return history.state ?? { fields: {} };
}

/** The fragment of an address is never sent to its host. */
export function linkTo({ fields }: State): string {
  return `${withoutFragment()}#${new URLSearchParams(fields)}`;
}

// An error in the input, shown at its place.

import { button, type Child, html } from "./dom";
import type { Reading } from "./protocol";

const CONTEXT_CHARACTERS = 30;

/** `text` is the input, and `point` selects part of it, if it is in the text box. */
export function fault(
  { error, line, column }: Extract<Reading, { error: string }>,
  text: string,
  point: ((start: number, end: number) => void) | undefined,
): Child[] {
  const message = [html("h2", {}, "This input could not be read"), html("p", { class: "error", role: "alert" }, error)];
  const lines = text.split("\n", line ?? 0);
  const faulty = lines.pop();
  if (!line || !column || faulty === undefined || text.includes("\0")) return message;

  // The library counts a table's columns in cells, and other columns in characters. The word there is marked either way.
  const start = [...faulty.slice(0, 2 * column)].slice(0, column - 1).join("").length;
  const word = faulty.slice(start, start + CONTEXT_CHARACTERS).match(/^.[^\s,;]*/su)?.[0] ?? " ";
  const end = start + word.length;
  const before = faulty.slice(Math.max(0, start - CONTEXT_CHARACTERS), start);
  const excerpt = html("pre", {}, before, html("mark", {}, word), faulty.slice(end, end + CONTEXT_CHARACTERS));
  const offset = lines.reduce((sum, earlier) => sum + earlier.length + 1, 0);
  return [...message, excerpt, ...(point ? [button("Go to it", () => point(offset + start, offset + end))] : [])];
}

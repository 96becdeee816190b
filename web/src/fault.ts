// An error in the input, shown at its place.

import { button, type Child, html } from "./dom";
import type { Reading } from "./protocol";
import { worded } from "./settings";

const CONTEXT_CHARACTERS = 30;

/** The offset and the text of the word at a character, counted from 1. A character may take two places in a string. */
function wordAt(line: string, character: number): [number, string] {
  const start = [...line.slice(0, 2 * character)].slice(0, character - 1).join("").length;
  const word = line.slice(start, start + CONTEXT_CHARACTERS).match(/^.[^\s,;]*/su)?.[0] ?? " ";
  return [start, word];
}

/** `text` is the input, and `point` selects part of it, if it is in the text box. */
export function fault(
  { error, line, character }: Extract<Reading, { error: string }>,
  text: string,
  point: ((start: number, end: number) => void) | undefined,
): Child[] {
  const message = [
    html("h2", {}, "This input could not be read"),
    html("p", { class: "error", role: "alert" }, ...worded(error)),
  ];
  const lines = text.split("\n", line ?? 0);
  const faulty = lines.pop();
  if (!line || faulty === undefined || text.includes("\0")) return message;

  // In a table, only the row is known by its characters, so that is marked.
  const [start, marked] = character ? wordAt(faulty, character) : [0, faulty.slice(0, 2 * CONTEXT_CHARACTERS)];
  const end = start + marked.length;
  const before = faulty.slice(Math.max(0, start - CONTEXT_CHARACTERS), start);
  const excerpt = html("pre", {}, before, html("mark", {}, marked), faulty.slice(end, end + CONTEXT_CHARACTERS));
  const offset = lines.reduce((sum, earlier) => sum + earlier.length + 1, 0);
  return [...message, excerpt, ...(point ? [button("Go to it", () => point(offset + start, offset + end))] : [])];
}

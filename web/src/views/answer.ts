// The rule: `guess` for numbers, and `identify` and `find` for bits.

import { type Child, html } from "../dom";
import type { Job, Result } from "../job";
import { identified } from "./capture";
import { remark, report, typeset, type View } from "./parts";

/** The recurrence of bits is typeset up to this order. */
const MOST_TYPESET_ORDER = 128;
const NEXT_BITS = 32;

const MAY_BE_A_CAPTURE =
  "If these are the words or the samples of a capture, the Capture view looks for its scrambler.";

interface Guess {
  found: boolean;
  model: string | null;
  order: number | null;
  latex: string | null;
  values: string[];
  doubts: string[];
}

export function guessed(job: Job): Promise<Result<Guess>> {
  return job.run({ name: "guess", keys: ["found", "model", "latex", "doubts"] });
}

export function shortest(job: Job): Promise<Result<{ complexity: number; confirmed: boolean; doubts: string[] }>> {
  return job.run({ name: "find", keys: ["complexity", "confirmed", "doubts"] });
}

export const answer: View = async (job, show) => {
  if (!job.isCapture) {
    const guess = await guessed(job);
    const { found, doubts = [], latex } = guess.values;
    if (!found) return show(...report("No rule found", guess), remark(MAY_BE_A_CAPTURE));
    // The verdict already gives each doubt.
    const notes = guess.notes.filter((note) => !note.includes("is doubtful"));
    const title = doubts.length ? "A doubtful rule" : "The rule";
    return show(...report(title, { ...guess, notes }, ...typeset(latex, "The rule")));
  }
  const capture = await identified(job);
  show(...report(capture.values.found ? "The scrambler" : "No scrambler found", capture));
  if (job.source.settings.packets) return;
  const found = await shortest(job);
  const { confirmed, complexity = 0, doubts = [] } = found.values;
  const figures: Child[] = [];
  if (confirmed && !doubts.length && complexity <= MOST_TYPESET_ORDER) {
    const settings = { model: "constant", n: String(NEXT_BITS) };
    const guess = await job.run<Guess>({ name: "guess", settings, keys: ["order", "latex", "values"] });
    const { order, latex, values = [] } = guess.values;
    const next = html("p", {}, "It goes on: ", html("span", { class: "terms" }, values.join("")));
    // With a wrong bit corrected, it would be another recurrence than the one that is reported.
    if (order === complexity) figures.push(...typeset(latex, "The rule"), next);
  }
  show(...report("The shortest recurrence, with every bit taken as it is", found, ...figures));
};

// The rule: `guess` for numbers, `identify` for captures, and `find` for matrices.

import { button, type Child, html } from "../dom";
import type { Job, Result } from "../job";
import { capture, identified } from "./capture";
import { heading, remark, report, type View } from "./parts";

/** A capture with more bits than this is not searched for other kinds of rule. */
const MOST_GUESSED_BITS = 4096;
const NEXT_BITS = "32";

const MAY_BE_A_CAPTURE =
  "If these are the words or the samples of a capture, say so under Settings, with \u201cTreat it as\u201d.";

interface Guess {
  found: boolean;
  model: string | null;
  recurrence: string[];
  doubts: string[];
}

export async function guessed(job: Job): Promise<Result<Guess>> {
  const settings: Record<string, string> = job.read.field === "GF(2)" ? { n: NEXT_BITS } : {};
  const guess = await job.run<Guess>({ name: "guess", settings, keys: ["found", "model", "recurrence", "doubts"] });
  job.hasRegister ||= ["constant", "modular"].includes(guess.values.model ?? "");
  return guess;
}

function shortest(job: Job): Promise<Result<unknown>> {
  return job.run({ name: "find" });
}

function rule(job: Job, guess: Result<Guess>): Child[] {
  const back = job.source.settings.model
    ? [
        html(
          "p",
          {},
          button("Try every kind of rule", () => job.chooseModel("")),
        ),
      ]
    : [];
  return [...report(job, guess), ...back];
}

export const answer: View = {
  applies: () => true,
  async show(job, show) {
    if (job.source.settings.shape) {
      show(...report(job, await shortest(job)));
      return show(heading("The next term"), ...report(job, await job.run({ name: "predict" })));
    }
    if (!capture.applies(job) || job.source.settings.model) {
      const guess = await guessed(job);
      return show(...rule(job, guess), ...(guess.values.found || job.isCapture ? [] : [remark(MAY_BE_A_CAPTURE)]));
    }
    const scrambler = await identified(job);
    if (scrambler.values.found || !job.isSequence) return show(...report(job, scrambler));
    const guess = job.read.count <= MOST_GUESSED_BITS ? await guessed(job) : undefined;
    if (guess?.values.found) return show(...rule(job, guess));
    show(...report(job, scrambler));
    show(heading("With every bit taken as it is"), ...report(job, await shortest(job)));
  },
};

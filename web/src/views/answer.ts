// The rule: `guess` for numbers, `identify` and `checksum` for captures, and `find` for matrices.

import { type Child, html } from "../dom";
import type { Job, Result } from "../job";
import { advice } from "../settings";
import { capture, identified } from "./capture";
import { checked } from "./checksum";
import { heading, report, type View } from "./parts";

/** A capture with more bits than this is not searched for other kinds of rule. */
const MOST_GUESSED_BITS = 4096;
const NEXT_BITS = "32";

interface Guess {
  found: boolean;
  model: string | null;
  recurrence: string[];
  formula: string | null;
  doubts: string[];
}

export async function guessed(job: Job): Promise<Result<Guess>> {
  const { n, at } = job.source.settings;
  const settings: Record<string, string> = job.read.field === "GF(2)" && !n && !at ? { n: NEXT_BITS } : {};
  const keys = ["found", "model", "recurrence", "formula", "doubts"];
  const guess = await job.run<Guess>({ name: "guess", settings, keys });
  job.hasRegister ||= ["constant", "modular"].includes(guess.values.model ?? "");
  return guess;
}

function rule(job: Job, guess: Result<Guess>): Child[] {
  job.page.ask(guess.values.found ? ["n", "at", "mod"] : []);
  const back = job.source.settings.model ? [html("p", {}, advice("Try every kind of rule", "model", ""))] : [];
  return [...report(guess), ...back];
}

export const answer: View = {
  applies: () => true,
  async show(job, show) {
    if (job.source.settings.shape) {
      job.page.ask(["n", "at"]);
      show(...report(await job.run({ name: "find" })));
      return show(heading("What it predicts"), ...report(await job.run({ name: "predict" })));
    }
    if (!capture.applies(job) || job.source.settings.model) {
      const guess = await guessed(job);
      show(...rule(job, guess));
      if (guess.values.found || job.isCapture || job.read.kind === "outputs") return;
      const asCapture = advice("treat them as a capture", "as", "capture");
      return show(
        html("p", { class: "quiet" }, "If these are the words or the samples of a capture, ", asCapture, "."),
      );
    }
    const scrambler = await identified(job);
    if (scrambler.values.found) {
      job.page.ask([]);
      // Data that is not text is left to the view of the capture.
      const isReadable = scrambler.values.data === "text" || scrambler.values.confirmed_by === "hdlc-crc";
      const parts = scrambler.values.parts?.filter((part) => isReadable || part.kind !== "verbatim") ?? [];
      return show(...report({ ...scrambler, values: { parts } }));
    }
    const check = job.mayBePackets ? await checked(job) : undefined;
    job.page.ask(check?.values.found ? ["complete"] : []);
    if (check?.values.found) return show(...report(check));
    if (!job.isSequence) return show(...report(scrambler));
    const guess = job.read.count <= MOST_GUESSED_BITS ? await guessed(job) : undefined;
    if (guess?.values.found) return show(...rule(job, guess));
    show(...report(scrambler));
    show(heading("With every bit taken as it is"), ...report({ ...(await job.run({ name: "find" })), notes: [] }));
  },
};

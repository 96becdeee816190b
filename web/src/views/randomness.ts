// The tests that suit the input, under one verdict.

import type { Job } from "../job";
import { heading, plot, report, type View } from "./parts";

/** NIST's test needs one block of bits. */
const FEWEST_TERMS = 500;

function saysWords({ source }: Job): boolean {
  return ["word", "width", "range", "bit"].some((name) => name in source.settings);
}

export const randomness: View = {
  applies(job) {
    const { kind, count, field, width } = job.read;
    return kind !== "signal" && count >= FEWEST_TERMS && (saysWords(job) || field === "GF(2)" || width !== null);
  },
  async show(job, show) {
    job.page.ask([]);
    const { width } = job.read;
    const settings: Record<string, string> = width && !saysWords(job) ? { width: String(width) } : {};
    show(...report(await job.run({ name: "test", settings })));
    const figures: [string, string, string][] = [
      ["test planes", "Each bit of the words", "The linear complexity of each bit position"],
      ["test nist", "NIST's linear complexity test", "The blocks in each bin, and how many chance gives"],
    ];
    for (const [name, title, description] of figures.slice(saysWords(job) || width ? 0 : 1)) {
      const figure = plot(await job.run({ name, settings, keys: ["plots"] }), description);
      if (figure.length > 0) return show(heading(title), ...figure);
    }
  },
};

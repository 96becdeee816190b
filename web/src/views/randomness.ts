import type { Job } from "../job";
import { heading, plot, report, type View } from "./parts";

/** NIST's test needs one block of bits. */
const FEWEST_TERMS = 500;

function hasWords({ source }: Job): boolean {
  return ["word", "width", "range"].some((name) => name in source.settings);
}

export const randomness: View = {
  applies(job) {
    if (hasWords(job)) return job.read.kind !== "signal" && job.read.count >= FEWEST_TERMS;
    return job.isSequence && job.read.field === "GF(2)" && job.read.count >= FEWEST_TERMS;
  },
  async show(job, show) {
    show(...report(job, await job.run({ name: "test" })));
    const [name, title, description] = hasWords(job)
      ? ["test planes", "Each bit of the words", "The linear complexity of each bit position"]
      : ["test nist", "NIST's linear complexity test", "The blocks in each bin, and how many chance gives"];
    const figure = plot(await job.run({ name, keys: ["plots"] }), description);
    if (figure.length > 0) show(heading(title), ...figure);
  },
};

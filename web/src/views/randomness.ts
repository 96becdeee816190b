import type { Job } from "../job";
import { heading, plot, remark, report, type View } from "./parts";

/** NIST's test needs one block of bits. */
const FEWEST_TERMS = 500;
const NEEDS_WORDS =
  "To test each bit of a generator's words, set \u201cWord\u201d or \u201cWidth\u201d under Settings.";

function hasWords({ source }: Job): boolean {
  return ["word", "width", "range"].some((name) => name in source.settings);
}

export const randomness: View = {
  applies(job) {
    if (hasWords(job)) return job.read.kind !== "signal" && job.read.count >= FEWEST_TERMS;
    return job.isSequence && job.read.field === "GF(2)" && job.read.count >= FEWEST_TERMS;
  },
  async show(job, show) {
    if (hasWords(job)) {
      const planes = await job.run({ name: "test planes", keys: ["plots"] });
      const figure = plot(planes, "The linear complexity of each bit position");
      show(heading("Each bit of the words"), ...report(job, planes, ...figure));
    }
    const nist = await job.run({ name: "test nist", keys: ["plots"] });
    const figure = plot(nist, "The blocks in each bin, and how many chance gives");
    show(heading("NIST's linear complexity test"), ...report(job, nist, ...figure));
    show(heading("The jumps of the profile"), ...report(job, await job.run({ name: "test jumps" })));
    if (!hasWords(job)) show(remark(NEEDS_WORDS));
  },
};

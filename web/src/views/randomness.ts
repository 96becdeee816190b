import { heading, plot, remark, report, type View } from "./parts";

const NEEDS_BITS =
  'These tests are for bits. If the terms are a generator\'s words, set --width under "Change how it is read".';
const NEEDS_WORDS = 'To test each bit of a generator\'s words, set --word or --width under "Change how it is read".';

export const randomness: View = async (job, show) => {
  const { word, width } = job.source.settings;
  if (!job.isCapture && !word && !width) return show(heading("Randomness"), remark(NEEDS_BITS));
  if (word || width) {
    const planes = await job.run({ name: "test planes", plot: true });
    show(...report("Each bit of the words", planes, ...plot(planes, "The linear complexity of each bit position")));
  }
  const nist = await job.run({ name: "test nist", plot: true });
  show(
    ...report(
      "NIST's linear complexity test",
      nist,
      ...plot(nist, "The blocks in each bin, and how many chance gives"),
    ),
  );
  show(...report("The jumps of the profile", await job.run({ name: "test jumps" })));
  if (!word && !width) show(remark(NEEDS_WORDS));
};

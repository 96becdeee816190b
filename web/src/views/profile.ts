import { plot, remark, report, type View } from "./parts";

const READING = "Any n terms fit a recurrence of order about n/2. A real one shows where the complexity stops growing.";

export const profile: View = async (job, show) => {
  const result = await job.run({ name: "profile", plot: true });
  const figure = plot(result, "The linear complexity of each prefix, against its length");
  // The rest of the text is the same plot, in characters.
  const [text = ""] = result.text.split("\n\n");
  show(...report("The complexity of every prefix", { ...result, text }, ...figure, remark(READING)));
};

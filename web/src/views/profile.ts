import { plot, remark, report, type View } from "./parts";

const READING = "Any n terms fit a recurrence of order about n/2. A real one shows where the complexity stops growing.";

export const profile: View = {
  applies: (job) => job.isSequence,
  async show(job, show) {
    job.page.ask([]);
    const result = await job.run({ name: "profile", keys: ["plots"] });
    const figure = plot(result, "The linear complexity of each prefix, against its length");
    show(...report(result, ...figure, remark(READING)));
  },
};

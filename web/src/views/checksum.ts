// The checks in some packets.

import type { Job, Result } from "../job";
import { report, type View } from "./parts";

export function checked(job: Job): Promise<Result<{ found: boolean }>> {
  return job.run({ name: "checksum", keys: ["found", "input"] });
}

export const checksum: View = {
  applies: (job) => job.mayBePackets,
  async show(job, show) {
    job.page.ask(["complete"]);
    show(...report(await checked(job)));
  },
};

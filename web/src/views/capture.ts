// The capture along its length, and its data.

import { addressOf, type Child, html } from "../dom";
import type { Job, Result } from "../job";
import { calls, heading, messages, plot, report, shortened, type View } from "./parts";

/** No scrambler can be found in fewer bits. */
const FEWEST_BITS = 64;
const PREVIEW_BYTES = 512;
/** The first of these that can hold the data is used. Bytes need a whole number of them, and cannot keep packets apart. */
const FILES = { bytes: "descrambled.bin", hex: "descrambled.hex", bits: "descrambled.txt" };

interface Identification {
  found: boolean;
  connection_polynomial: string[] | null;
  self_synchronising: boolean;
  interleave: number | null;
  data: string | null;
  undo: string[] | null;
  undo_settings: object | null;
}

export async function identified(job: Job): Promise<Result<Identification>> {
  const keys = [
    "found",
    "connection_polynomial",
    "self_synchronising",
    "interleave",
    "data",
    "undo",
    "undo_settings",
    "plots",
  ];
  const result = await job.run<Identification>({ name: "identify", keys });
  job.hasRegister ||= result.values.found;
  return result;
}

function preview({ output, text }: Result<unknown>, isText: boolean): string {
  if (isText) return shortened(text, PREVIEW_BYTES);
  const bytes = [...output.subarray(0, PREVIEW_BYTES)].map((byte) => byte.toString(16).padStart(2, "0"));
  return bytes.join(" ") + (output.length > PREVIEW_BYTES ? " ..." : "");
}

async function data(job: Job, found: Result<Identification>, undo: string[]): Promise<Child[]> {
  const python = job.inPython("descramble", [found.python]);
  let failure: Child[] = [];
  for (const [format, download] of Object.entries(FILES)) {
    const settings = { ...found.values.undo_settings, to: format };
    const result = await job.runAs({ name: "descramble", settings }, [...undo, "--to", format], python);
    failure = messages(result);
    if (result.error) continue;
    const href = addressOf(result.output, "application/octet-stream");
    const shown = html("pre", {}, preview(result, format !== "bytes" || found.values.data === "text"));
    return [shown, html("p", {}, html("a", { class: "button", href, download }, `Save ${download}`)), ...calls(result)];
  }
  return failure;
}

export const capture: View = {
  applies: (job) =>
    job.isCapture &&
    !job.source.settings.shape &&
    (job.read.count >= FEWEST_BITS || job.read.kind === "signal" || job.read.field !== "GF(2)"),
  async show(job, show) {
    const found = await identified(job);
    const figure = plot(
      found,
      "Where the register holds along the capture, with any bursts, headers, slips and wrong bits",
    );
    show(...report(job, found, ...figure));
    const { undo } = found.values;
    if (undo) show(heading("The data, descrambled"), ...(await data(job, found, undo)));
  },
};

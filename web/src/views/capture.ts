// The capture along its length, and its data.

import { type Child, html } from "../dom";
import type { Job, Result } from "../job";
import { hasGroup, type Settings } from "../settings";
import { calls, heading, messages, plot, report, saving, shortened, type View } from "./parts";

/** No scrambler can be found in fewer bits. */
const FEWEST_BITS = 64;
const PREVIEW_CHARACTERS = 1024;
/** The first of these that can hold the data is used. Bytes need a whole number of them, and cannot keep packets apart. */
const FILES = { bytes: "descrambled.bin", hex: "descrambled.hex", bits: "descrambled.txt" };

interface Identification {
  found: boolean;
  connection_polynomial: string[] | null;
  connection_hex: string | null;
  state: string[] | null;
  inverted: boolean | null;
  self_synchronising: boolean;
  interleave: number | null;
  data: string | null;
  confirmed_by: string | null;
  undo: string[] | null;
  undo_settings: object | null;
}

const KEYS =
  "found connection_polynomial connection_hex state inverted self_synchronising interleave data confirmed_by";

export async function identified(job: Job): Promise<Result<Identification>> {
  const keys = [...KEYS.split(" "), "undo", "undo_settings", "input", "plots"];
  const result = await job.run<Identification>({ name: "identify", settings: { "show-data": true }, keys });
  job.hasRegister ||= result.values.found;
  return result;
}

/** A way to save the data, from the first format in which `undo` can give it. */
async function data(undo: (format: string) => Promise<Result<unknown>>, isShown: boolean): Promise<Child[]> {
  let failure: Child[] = [];
  for (const [format, name] of Object.entries(FILES).filter(([format]) => !isShown || format !== "bytes")) {
    const result = await undo(format);
    failure = messages(result);
    if (result.error) continue;
    const shown = isShown ? [html("pre", {}, shortened(result.text, PREVIEW_CHARACTERS))] : [];
    return [...shown, html("p", {}, saving(result.output, name)), ...calls(result)];
  }
  return failure;
}

/** The register that was found, for a user who has set the framing and has named none. */
function registerOf({ values }: Result<Identification>): Settings {
  if (!values.connection_hex) return {};
  const kind: Settings = values.state?.length ? { state: values.state.join("") } : { "self-synchronising": true };
  return { connection: values.connection_hex, ...kind, ...(values.inverted && { invert: true }) };
}

export const capture: View = {
  applies: (job) =>
    job.isCapture &&
    !job.source.settings.shape &&
    (job.read.count >= FEWEST_BITS || job.read.kind === "signal" || job.read.field !== "GF(2)"),
  async show(job, show) {
    job.page.ask([]);
    const found = await identified(job);
    const description = "Where the register holds along the capture, with any bursts, headers, slips and wrong bits";
    show(...report(found, ...plot(found, description)));
    const [hasRegister, hasFraming] = ["Register", "Framing"].map((group) => hasGroup(group, job.source.settings));
    const { undo, undo_settings: settings } = found.values;
    if (hasRegister || hasFraming) {
      const register = hasRegister ? {} : registerOf(found);
      const asSet = (to: string) => job.run({ name: "descramble", settings: { ...register, to } });
      show(heading("Descrambled as the settings say"), ...(await data(asSet, true)));
    } else if (undo) {
      const python = job.inPython("descramble", [job.inPython("identify", [])]);
      const asFound = (to: string) =>
        job.runAs({ name: "descramble", settings: { ...settings, to } }, [...undo, "--to", to], python);
      show(heading("All of it, descrambled"), ...(await data(asFound, false)));
    }
  },
};

// One input, and the commands that have been run on it.

import type { Engine } from "./engine";
import type { Source } from "./input";
import type { Command, Ran, Read } from "./protocol";
import { isInteger, type Settings, settingsFor } from "./settings";

/** A longer input is named as a file in the commands that are shown. */
const MOST_QUOTED_CHARACTERS = 2000;
const JUDGED_BYTES = 4096;

const PYTHON_NAMES: Record<string, string> = {
  "test nist": "nist_test",
  "test jumps": "jump_test",
  "test planes": "plane_test",
};

export interface Call extends Omit<Command, "settings"> {
  /** Beside those that the user set. */
  settings?: Settings;
}

export interface Result<Values> extends Ran<Values> {
  text: string;
  shell: string;
  python: string;
  /** The input, if the commands name it as a file that the user does not have. */
  unsaved: { name: string; bytes: Uint8Array<ArrayBuffer> } | undefined;
}

/** What a view may do to the page around it. */
export interface Page {
  /** Shows these of the controls that stand beside the answer. */
  ask(names: string[]): void;
  /** Says how the input was read, where a command has chosen otherwise than the first reading. */
  restate(reading: string): void;
  /** The term at which the construction stands, which a link holds. */
  term: string;
}

function flags(settings: Settings): string[] {
  return Object.entries(settings).flatMap(([name, value]) => {
    if (value === true) return [`--${name}`];
    // On its own, such a value would be taken for a flag.
    return value.startsWith("-") ? [`--${name}=${value}`] : [name === "n" ? "-n" : `--${name}`, value];
  });
}

function quoted(word: string): string {
  return /^[\w+,./:=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function keyword([name, value]: [string, string | true]): string {
  const isNumber = value !== true && isInteger(name) && /^(0|-?[1-9]\d*)$/.test(value);
  const written = value === true ? "True" : isNumber ? value : JSON.stringify(value);
  return `${name.replaceAll("-", "_")}=${written}`;
}

export class Job {
  private readonly finished = new Map<string, Ran>();
  /** Whether the answer has a register, once that is known. */
  hasRegister: boolean | undefined;

  constructor(
    private readonly engine: Engine,
    readonly source: Source,
    private readonly bytes: Uint8Array<ArrayBuffer>,
    readonly read: Read,
    readonly page: Page,
  ) {}

  get isCapture(): boolean {
    const { treatAs } = this.source;
    return treatAs ? treatAs === "capture" : this.read.kind === "signal" || this.read.field === "GF(2)";
  }

  /** Whether it is said to be packets, or is several lines of bits or hex. */
  get mayBePackets(): boolean {
    const head = new TextDecoder().decode(this.bytes.subarray(0, JUDGED_BYTES));
    const hasLines =
      /\S\s*\n\s*\S/.test(head) && !head.includes("\ufffd") && this.read.count >= 8 * head.trim().split("\n").length;
    return (
      "packets" in this.source.settings || (hasLines && this.read.kind === "sequence" && this.read.field === "GF(2)")
    );
  }

  private get fileName(): string {
    return this.source.held?.name ?? "terms.txt";
  }

  /** Whether it is one whole sequence over a field, which every command takes. */
  get isSequence(): boolean {
    const { packets, shape, mod } = this.source.settings;
    return this.read.kind === "sequence" && !packets && !shape && !mod;
  }

  async run<Values>(call: Call): Promise<Result<Values>> {
    const settings = { ...settingsFor(call.name, this.source.settings), ...call.settings };
    // Python gives terms as they are, in no encoding.
    const { to: _, ...keywords } = settings;
    const python = this.inPython(PYTHON_NAMES[call.name] ?? call.name, [], keywords);
    const command = { name: call.name, settings, keys: ["parts", ...(call.keys ?? [])] };
    return this.runAs(command, [...call.name.split(" "), ...flags(settings)], python);
  }

  /** Runs a command, which is shown as these words of the program and this call of Python. */
  async runAs<Values>(command: Command, words: string[], python: string): Promise<Result<Values>> {
    const key = JSON.stringify(command);
    const ran = this.finished.get(key) ?? (await this.engine.ask<Ran>({ kind: "run", command, input: this.bytes }));
    this.finished.set(key, ran);
    const text = this.quotable();
    const input = text === undefined ? [`./${this.fileName}`] : flags({ terms: text });
    const shell = ["lincomp", ...words, ...input].map(quoted).join(" ");
    const isOnDisk = this.source.held && !this.source.held.isPaste;
    const unsaved = text === undefined && !isOnDisk ? { name: this.fileName, bytes: this.bytes } : undefined;
    if (ran.status === 0 && ran.values.input) this.page.restate(ran.values.input);
    return { ...(ran as Ran<Values>), text: new TextDecoder().decode(ran.output), shell, python, unsaved };
  }

  /** The call of a Python function on the input, then any `more` arguments, then the settings as keywords. */
  inPython(name: string, more: string[], settings = settingsFor("identify", this.source.settings)): string {
    const text = this.quotable();
    const input = text === undefined ? `pathlib.Path(${JSON.stringify(this.fileName)})` : JSON.stringify(text);
    return `lincomp.${name}(${[input, ...more, ...Object.entries(settings).map(keyword)].join(", ")})`;
  }

  private quotable(): string | undefined {
    const { text } = this.source;
    return text !== undefined && text.length <= MOST_QUOTED_CHARACTERS ? text : undefined;
  }
}

// One input, and the commands that have been run on it.

import type { Engine } from "./engine";
import type { Source } from "./input";
import type { Command, Ran, Read } from "./protocol";
import { type Settings, settingsFor } from "./settings";

/** A longer input is named as a file in the commands that are shown. */
const MOST_QUOTED_CHARACTERS = 2000;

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
  const written = value === true ? "True" : /^(0|-?[1-9]\d*)$/.test(value) ? value : JSON.stringify(value);
  return `${name.replaceAll("-", "_")}=${written}`;
}

export class Job {
  private readonly finished = new Map<string, Ran>();
  /** Whether the answer has a register, once that is known. */
  hasRegister: boolean | undefined;

  constructor(
    private readonly engine: Engine,
    readonly source: Source,
    private readonly bytes: Uint8Array,
    readonly read: Read,
    /** Starts again with only this model. */
    readonly chooseModel: (model: string) => void,
  ) {}

  get isCapture(): boolean {
    const { treatAs } = this.source;
    return treatAs ? treatAs === "capture" : this.read.kind === "signal" || this.read.field === "GF(2)";
  }

  /** Whether it is one whole sequence over a field, which every command takes. */
  get isSequence(): boolean {
    const { packets, shape, mod } = this.source.settings;
    return this.read.kind === "sequence" && !packets && !shape && !mod;
  }

  async run<Values>(call: Call): Promise<Result<Values>> {
    const settings = { ...settingsFor(call.name, this.source.settings), ...call.settings };
    const python = this.inPython(PYTHON_NAMES[call.name] ?? call.name, [], settings);
    const command = { name: call.name, settings, keys: ["parts", ...(call.keys ?? [])] };
    return this.runAs(command, [...call.name.split(" "), ...flags(settings)], python);
  }

  /** Runs a command, which is shown as these words of the program and this call of Python. */
  async runAs<Values>(command: Command, words: string[], python: string): Promise<Result<Values>> {
    const key = JSON.stringify(command);
    const ran = this.finished.get(key) ?? (await this.engine.ask<Ran>({ kind: "run", command, input: this.bytes }));
    this.finished.set(key, ran);
    const text = this.quotable();
    const input = text === undefined ? [`./${this.source.fileName}`] : flags({ terms: text });
    const shell = ["lincomp", ...words, ...input].map(quoted).join(" ");
    return { ...(ran as Ran<Values>), text: new TextDecoder().decode(ran.output), shell, python };
  }

  /** The call of a Python function on the input, then any `more` arguments, then the settings as keywords. */
  inPython(name: string, more: string[], settings = settingsFor("identify", this.source.settings)): string {
    const text = this.quotable();
    const input = text === undefined ? `pathlib.Path(${JSON.stringify(this.source.fileName)})` : JSON.stringify(text);
    return `lincomp.${name}(${[input, ...more, ...Object.entries(settings).map(keyword)].join(", ")})`;
  }

  private quotable(): string | undefined {
    const { text } = this.source;
    return text !== undefined && text.length <= MOST_QUOTED_CHARACTERS ? text : undefined;
  }
}

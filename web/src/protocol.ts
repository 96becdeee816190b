// What the page and its worker say to each other.

export interface Command {
  /** Such as `find` or `test nist`. */
  name: string;
  settings: object;
  /** The keys of the report that are wanted, which may include its `parts` and `plots`. */
  keys?: string[];
}

/** The first only finds rules, and reads no gzip file or workbook. */
export type Build = "usual" | "all";

export type Work =
  { kind: "reading"; settings: object; input: Uint8Array } | { kind: "run"; command: Command; input: Uint8Array };

export type Request = Work | { kind: "start"; build: Build; module: WebAssembly.Module };

/** `src/reading.rs` says what the kinds are. */
export interface Read {
  count: number;
  reading: string;
  field: string;
  first: string[];
  width: number | null;
  kind: "sequence" | "outputs" | "signal";
}

export type Reading = Read | { error: string; line?: number | null; character?: number | null };

/** A part of a report, as `src/report/parts.rs` in the library makes them. */
export type Part =
  | { kind: "answer" | "certainty" | "doubt" | "paragraph" | "referral" | "input" | "chart" | "verbatim"; text: string }
  | { kind: "formula"; lines: string[]; latex: string | null }
  | { kind: "alternative"; text: string; model: string }
  | { kind: "table"; text: string; header: string[]; rows: string[][]; legend: string }
  | { kind: "commands"; text: string; lines: string[] };

export interface Ran<Values = unknown> {
  status: number;
  output: Uint8Array<ArrayBuffer>;
  notes: string[];
  error: string | undefined;
  values: Partial<Values & { parts: Part[]; plots: string[]; input: string }>;
}

export type Reply =
  | { kind: "progress"; fraction: number }
  | { kind: "done"; result: Reading | Ran }
  | { kind: "crashed"; message: string };

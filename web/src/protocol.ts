// What the page and its worker say to each other.

export interface Command {
  words: string[];
  /** The keys of the report that are wanted beside its text. */
  keys?: string[];
  plot?: boolean;
}

export type Request =
  | { kind: "start"; module: WebAssembly.Module }
  | { kind: "reading"; flags: string[]; input: Uint8Array }
  | { kind: "run"; command: Command; input: Uint8Array };

export type Reading =
  | { count: number; reading: string; field: string; bits: boolean }
  | { error: string; line?: number | null; character?: number | null };

export interface Ran<Values = unknown> {
  status: number;
  output: Uint8Array<ArrayBuffer>;
  notes: string[];
  error: string | undefined;
  values: Partial<Values>;
  plot: string | undefined;
}

export type Reply =
  | { kind: "progress"; fraction: number }
  | { kind: "done"; result: Reading | Ran }
  | { kind: "crashed"; message: string };

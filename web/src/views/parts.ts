// What the views are made of.

import temml from "temml";
import { addressOf, button, type Child, copy, html, scrolling } from "../dom";
import type { Job, Result } from "../job";
import type { Part } from "../protocol";
import { advice, worded } from "../settings";

export interface View {
  /** It is `undefined` while that is not known. */
  applies(job: Job): boolean | undefined;
  /** It shows each part as soon as it has it. */
  show(job: Job, show: (...children: Child[]) => void): Promise<void>;
}

/** A longer formula is left to the text, which cuts it short. */
const MOST_TYPESET_CHARACTERS = 3000;
/** Longer text would make the page slow. */
const MOST_SHOWN_CHARACTERS = 20_000;

export function heading(text: string): Child {
  return html("h2", {}, text);
}

export function remark(text: string): Child {
  return html("p", { class: "quiet" }, text);
}

export function shortened(text: string, most = MOST_SHOWN_CHARACTERS): string {
  return text.length <= most ? text : `${text.slice(0, most)} ...`;
}

export function typeset(latex: string | null | undefined, label: string): Child[] {
  if (!latex || latex.length > MOST_TYPESET_CHARACTERS) return [];
  const formula = html("span");
  temml.render(latex, formula, { wrap: "tex" });
  return [scrolling(label, formula, "formula")];
}

export function plot({ values }: Result<unknown>, description: string): Child[] {
  const [wide, narrow] = (values.plots ?? []).map((drawing) => addressOf(drawing, "image/svg+xml"));
  if (!wide || !narrow) return [];
  // As an image, it can run nothing.
  const image = html("img", { class: "plot", alt: description, src: wide });
  return [html("picture", {}, html("source", { media: "(max-width: 36rem)", srcset: narrow }), image)];
}

/** Its notes, and its error if it has one. */
export function messages({ notes, error }: Result<unknown>): Child[] {
  const shown = notes.map((note) => html("p", { class: "warning" }, ...worded(note)));
  return error ? [...shown, html("p", { class: "error" }, ...worded(error.replace(/^standard input: /, "")))] : shown;
}

function table({ text, header, rows, legend }: Extract<Part, { kind: "table" }>): Child[] {
  // Prose may wrap between its words. A very long number must wrap, or its row could not be read.
  const cell = (tag: "th" | "td", own: string): Child =>
    html(tag, /\S{80}/.test(own) ? { class: "long" } : {}, shortened(own));
  const cells = (tag: "th" | "td", row: string[]): Child => html("tr", {}, ...row.map((own) => cell(tag, own)));
  const head = header.length ? [html("thead", {}, cells("th", header))] : [];
  const body = html("tbody", {}, ...rows.map((row) => cells("td", row)));
  const made = html("table", { class: header.length ? "headed" : "named" }, ...head, body);
  return [
    ...(text ? [html("p", {}, text)] : []),
    scrolling(text || "A table", made),
    ...(legend ? [remark(legend)] : []),
  ];
}

function laidOut(part: Part): Child[] {
  switch (part.kind) {
    case "formula": {
      const formula = typeset(part.latex, "The rule");
      return formula.length ? formula : [html("pre", {}, shortened(part.lines.join("\n")))];
    }
    case "table":
      return table(part);
    case "alternative":
      return [html("p", {}, `${part.text} `, advice("Show it", "model", part.model))];
    case "verbatim":
      return [scrolling("Data", html("pre", { class: "aligned" }, shortened(part.text)))];
    case "answer":
    case "certainty":
    case "doubt":
    case "paragraph":
      return [html("p", { class: part.kind }, ...worded(shortened(part.text)))];
    default:
      // The page has its own plots, commands and account of the input.
      return [];
  }
}

export function saving(bytes: Uint8Array<ArrayBuffer>, name: string): Child {
  return html(
    "a",
    { class: "button", href: addressOf(bytes, "application/octet-stream"), download: name },
    `Save ${name}`,
  );
}

/** The command and the Python call that give it. */
export function calls({ shell, python, unsaved }: Result<unknown>): Child[] {
  const row = (name: string, code: string): Child => {
    const copier = button("Copy", (pressed) => copy(code, pressed));
    copier.className = "copy";
    copier.setAttribute("aria-label", `Copy the ${name === "Python" ? "Python call" : "command"}`);
    return html("div", { class: "call" }, html("span", {}, name), html("code", { title: code }, code), copier);
  };
  const file = unsaved
    ? [html("p", { class: "quiet" }, "They read the input from a file. ", saving(unsaved.bytes, unsaved.name))]
    : [];
  return [row("Command", shell), row("Python", python), ...file];
}

/** A result. Its answer, how sure that is, and its notes come before the `figures`. */
export function report(result: Result<unknown>, ...figures: Child[]): Child[] {
  if (result.error) return messages(result);
  const parts = result.values.parts ?? [];
  const opening = parts.findLastIndex((part) => ["certainty", "doubt"].includes(part.kind)) + 1 || 1;
  const some = (start: number, end?: number): Child[] => parts.slice(start, end).flatMap(laidOut);
  return [...some(0, opening), ...messages(result), ...figures, ...some(opening), ...calls(result)];
}

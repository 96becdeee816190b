// What the views are made of.

import temml from "temml";
import { addressOf, button, type Child, copy, html, scrolling } from "../dom";
import type { Job, Result } from "../job";

/** A view shows each part as soon as it has it. */
export type View = (job: Job, show: (...children: Child[]) => void) => Promise<void>;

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

export function plot({ plot }: Result<unknown>, description: string): Child[] {
  if (!plot) return [];
  // As an image, it can run nothing.
  return [html("img", { class: "plot", alt: description, src: addressOf(plot, "image/svg+xml") })];
}

/** Its notes, and its error if it has one. */
export function messages({ notes, error }: Result<unknown>): Child[] {
  const shown = notes.map((note) => html("p", { class: "warning" }, note));
  return error ? [...shown, html("p", { class: "error" }, error.replace(/^standard input: /, ""))] : shown;
}

/** The program's text, as paragraphs that fit any width, and the indented tables between them. */
function blocks({ text }: Result<unknown>): HTMLElement[] {
  const runs = shortened(text).match(/(?:^ .*\n?)+|(?:^\S.*\n?)+/gm) ?? [];
  return runs.map((run) => {
    if (!run.startsWith(" ")) return html("p", { class: "prose" }, run);
    return scrolling("Details", html("pre", {}, run.replace(/^ {2}/gm, "").trimEnd()), "table");
  });
}

/** The command and the Python call that give it. */
export function calls({ shell, python }: Result<unknown>): Child[] {
  const row = (name: string, code: string): Child => {
    const copier = button("Copy", (pressed) => copy(code, pressed));
    copier.className = "copy";
    copier.setAttribute("aria-label", `Copy the ${name === "Python" ? "Python call" : "command"}`);
    return html("div", { class: "call" }, html("span", {}, name), html("code", { title: code }, code), copier);
  };
  return [row("Command", shell), row("Python", python)];
}

/** A result. Its verdict, with any doubt, comes before the `figures`. */
export function report(title: string, result: Result<unknown>, ...figures: Child[]): Child[] {
  if (result.error) return [heading(title), ...messages(result)];
  const [verdict = "", ...rest] = blocks(result);
  return [heading(title), verdict, ...messages(result), ...figures, ...rest, ...calls(result)];
}

/** The same view, for any input but packets. */
export function forOneSequence(view: View): View {
  return async (job, show) => {
    if (!job.source.settings.packets) return view(job, show);
    show(remark("This view is of one sequence. Turn off --packets to join the packets into one."));
  };
}

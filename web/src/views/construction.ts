// The paper's construction, a term at a time.

import { button, type Child, html } from "../dom";
import type { Page } from "../job";
import { calls, heading, messages, remark, shortened, typeset, type View } from "./parts";

/** Over Q, the fractions soon grow too long to read. */
const MOST_TERMS = { bits: 64, numbers: 24 };
const MOST_SHOWN_DIGITS = 300;
const MOST_STRIP_DIGITS = 8;

const INTRODUCTION =
  "The construction keeps two forms. The form f gives a shortest recurrence for the terms so far. " +
  "When it misses the next term, by the discrepancy, a multiple of g mends it.";

interface Step {
  k: number;
  term: string;
  d: number;
  previous: string;
  discrepancy: string;
  q: string;
  f: string;
  g: string;
}

function explanation({ d, discrepancy }: Step): [string, string] {
  if (discrepancy === "0") return ["f fits this term, so it stays.", "(f, g) \\gets (f,\\; z g)"];
  if (d <= 0)
    return ["f misses, and d is not positive, so the complexity stays.", "(f, g) \\gets (f - q x^{-d} g,\\; z g)"];
  return [`f misses, and d is positive, so the complexity rises by ${d}.`, "(f, g) \\gets (x^d f - q g,\\; z f)"];
}

function details(step: Step): Child[] {
  const [sentence, rule] = explanation(step);
  const number = (value: string | number): Child[] => [shortened(String(value), MOST_SHOWN_DIGITS)];
  const form = (latex: string, name: string): Child[] => {
    const shown = typeset(latex, name);
    return shown.length ? shown : ["too long to show"];
  };
  const rows: [string, Child[]][] = [
    [`the term s(${step.k})`, number(step.term)],
    ["discrepancy", number(step.discrepancy)],
    ["that of g", number(step.previous)],
    ["their ratio q", number(step.q)],
    ["d = |g| \u2212 |f|", number(step.d)],
    ["the step", [sentence, ...typeset(rule, "The step")]],
    ["f afterwards", form(step.f, "The form f")],
    ["g afterwards", form(step.g, "The form g")],
  ];
  return [html("dl", {}, ...rows.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, ...value)]))];
}

/** `before` are the terms up to the first that is not zero, which take no step. */
function stepper(before: string[], steps: Step[], page: Page): Child[] {
  const slider = html("input", { type: "range", min: 0, max: steps.length - 1, value: 0, "aria-label": "Term" });
  const shown = html("div");
  const go = (place: number): void => {
    const step = steps[place];
    if (!step) return;
    slider.valueAsNumber = place;
    page.term = place > 0 ? String(step.k) : "";
    const strip = steps.map((other) =>
      html(
        "span",
        { class: `${other === step ? "current" : ""} ${other.discrepancy === "0" ? "" : "missed"}` },
        shortened(other.term, MOST_STRIP_DIGITS),
      ),
    );
    const position = `Term k = ${step.k}. Each term that f missed is underlined:`;
    shown.replaceChildren(
      html("p", {}, position),
      html(
        "p",
        { class: "strip", "aria-hidden": "true" },
        ...before.map((term) => html("span", {}, shortened(term, MOST_STRIP_DIGITS))),
        ...strip,
      ),
      ...details(step),
    );
  };
  slider.oninput = () => go(slider.valueAsNumber);
  go(
    Math.max(
      0,
      steps.findIndex((step) => String(step.k) === page.term),
    ),
  );
  const back = button("Back", () => go(slider.valueAsNumber - 1));
  const next = button("Next term", () => go(slider.valueAsNumber + 1));
  return [html("div", { class: "buttons" }, back, next, slider), shown];
}

export const construction: View = {
  applies: (job) => job.isSequence,
  async show(job, show) {
    job.page.ask([]);
    const most = job.isCapture ? MOST_TERMS.bits : MOST_TERMS.numbers;
    const take = Math.min(most, job.read.count);
    const result = await job.run<{ steps: Step[] }>({
      name: "ideal",
      settings: { trace: true, take: String(take) },
      keys: ["steps"],
    });
    const limit = take < job.read.count ? ` These are the first ${take} terms.` : "";
    show(heading("The paper's construction"), remark(INTRODUCTION + limit), ...messages(result));
    const { steps } = result.values;
    if (result.error) return;
    const first = steps?.[0];
    if (!first) return show(remark("There is no step yet. It needs a term that is not zero, and one more."));
    const power = first.k === 1 ? "x" : `x^${first.k}`;
    const start = `It starts from f = ${power} and g = z, after the first term that is not zero. Terms count from 0.`;
    show(remark(start), ...stepper(job.read.first.slice(0, first.k), steps, job.page), ...calls(result));
  },
};

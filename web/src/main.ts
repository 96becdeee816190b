// Ties the input to the chosen view. A change to either replaces the work in hand.

import { button, byId, type Child, copy, html, releaseAddresses } from "./dom";
import { Cancelled, Engine } from "./engine";
import { EXAMPLES, type Example } from "./examples";
import { fault } from "./fault";
import { InputPanel, MOST_BYTES } from "./input";
import { Job } from "./job";
import { linkTo, MOST_LINK_CHARACTERS, recalled, remember, type State } from "./memory";
import type { Reading } from "./protocol";
import { Tabs } from "./tabs";
import { answer } from "./views/answer";
import { capture } from "./views/capture";
import { construction } from "./views/construction";
import type { View } from "./views/parts";
import { profile } from "./views/profile";
import { randomness } from "./views/randomness";
import { register } from "./views/register";

const VIEWS: Record<string, View> = {
  Answer: answer,
  Profile: profile,
  Capture: capture,
  Register: register,
  Randomness: randomness,
  Construction: construction,
};
/** Quicker work shows no progress bar. */
const PATIENCE_MILLISECONDS = 200;

const panel = byId("answer");
const bar = byId<HTMLProgressElement>("progress");
const link = byId<HTMLButtonElement>("link");
const engine = new Engine((fraction) => {
  // A stage that has ended says nothing of the next one.
  if (fraction < 0.99) bar.value = fraction;
  else bar.removeAttribute("value");
});
const input = new InputPanel(() => {
  job = undefined;
  void refresh();
});
const tabs = new Tabs(Object.keys(VIEWS), (name) => {
  chosen = name;
  void refresh();
});
let job: Job | undefined;
let chosen = "Answer";
/** Counts the refreshes, so that an earlier one can tell that it has been replaced. */
let latest = 0;

/** The job for the input, or else what to show in its place. */
async function read(isCurrent: () => boolean): Promise<Job | Child[]> {
  const source = input.source();
  byId("reading").textContent = "";
  if (source.text?.trim() === "") {
    return [html("p", { class: "quiet" }, "Paste some terms, or try an example, and the answer appears here.")];
  }
  if (source.content.size > MOST_BYTES) {
    const refusal = `This page takes up to ${MOST_BYTES / 2 ** 20} MiB. The lincomp program takes more, and is faster:`;
    return [
      html("p", { class: "error", role: "alert" }, refusal),
      html("pre", {}, "lincomp guess FILE\nlincomp identify FILE"),
    ];
  }
  const bytes = new Uint8Array(await source.content.arrayBuffer());
  if (!isCurrent()) return [];
  const reading = await engine.ask<Reading>({
    kind: "reading",
    settings: source.settings,
    input: bytes,
  });
  if ("error" in reading) {
    const point = source.text === undefined ? undefined : input.point.bind(input);
    return fault(reading, source.text ?? new TextDecoder().decode(bytes), point);
  }
  const noun = `${reading.field === "GF(2)" ? "bit" : "term"}${reading.count === 1 ? "" : "s"}`;
  byId("reading").textContent =
    `${reading.count.toLocaleString("en")} ${noun}, read as ${reading.reading}, over ${reading.field}.`;
  return new Job(engine, source, bytes, reading, (model) => input.fill({ ...input.fields(), model }, input.held));
}

function state(): State {
  return { fields: { ...input.fields(), ...(chosen !== "Answer" && { view: chosen }) }, file: input.held };
}

function restore({ fields, file }: State): void {
  chosen = Object.keys(VIEWS).find((name) => name === fields.view) ?? "Answer";
  input.fill(fields, file);
}

/** Offers the views that apply, and gives the one to show. The choice stands while the input cannot be read. */
function offer(job?: Job): View {
  const applies = (name: string): boolean | undefined => job && VIEWS[name]?.applies(job);
  if (applies(chosen) === false) chosen = "Answer";
  tabs.offer(["Answer", ...Object.keys(VIEWS).filter(applies)], chosen);
  remember(state());
  const { length } = input.fields().terms ?? "";
  link.disabled = !length || length > MOST_LINK_CHARACTERS;
  link.title = link.disabled ? `A link holds typed input of up to ${MOST_LINK_CHARACTERS} characters` : "";
  return VIEWS[chosen] ?? answer;
}

async function showExample({ view, text = "", file }: Example): Promise<void> {
  const content = file && new File([await (await fetch(file.address)).blob()], file.name);
  restore({ fields: { terms: text, view }, file: content });
  // On a phone the results are under the input.
  const results = byId("results");
  if (results.offsetTop > byId("input").offsetTop) results.scrollIntoView();
}

async function refresh(): Promise<void> {
  const own = ++latest;
  const isCurrent = (): boolean => own === latest;
  const show = (...children: Child[]): void => {
    if (!isCurrent()) throw new Cancelled();
    bar.removeAttribute("value");
    panel.append(...children);
  };
  engine.cancel();
  panel.replaceChildren();
  releaseAddresses();
  panel.ariaBusy = "true";
  bar.removeAttribute("value");
  const timer = setTimeout(() => byId("working").removeAttribute("hidden"), PATIENCE_MILLISECONDS);
  try {
    const found = job ?? (await read(isCurrent));
    if (!isCurrent()) return;
    job = found instanceof Job ? found : undefined;
    const view = offer(job);
    if (!(found instanceof Job)) return show(...found);
    await view.show(found, show);
    // What it found may bring another view, or rule this one out.
    if (isCurrent() && offer(job) !== view) void refresh();
  } catch (error) {
    if (!isCurrent()) return;
    const crash = `The work stopped, for lack of memory or by a fault in lincomp. The program may manage it. (${error})`;
    if (error instanceof Cancelled) show(html("p", {}, "Cancelled. ", button("Start again", refresh)));
    else show(html("p", { class: "error", role: "alert" }, crash));
  } finally {
    clearTimeout(timer);
    if (isCurrent()) {
      byId("working").hidden = true;
      panel.ariaBusy = "false";
    }
  }
}

byId("cancel").onclick = () => {
  engine.cancel();
  panel.focus();
};
link.onclick = () => copy(linkTo(state()), link);
for (const [name, example] of Object.entries(EXAMPLES)) {
  byId("examples").append(button(name, () => showExample(example)));
}
window.onhashchange = () => restore(recalled());
tabs.offer([], chosen);
restore(recalled());

// Ties the input to the chosen view. A change to either replaces the work in hand.

import { button, byId, type Child, copy, html, releaseAddresses } from "./dom";
import { Cancelled, Engine, NotDownloaded } from "./engine";
import { EXAMPLES, type Example } from "./examples";
import { fault } from "./fault";
import { refused, taken } from "./held";
import { InputPanel } from "./input";
import { Job, type Page } from "./job";
import { linkTo, MOST_LINK_CHARACTERS, recalled, remember, type State } from "./memory";
import type { Read, Reading } from "./protocol";
import { Tabs } from "./tabs";
import { answer } from "./views/answer";
import { capture } from "./views/capture";
import { checksum } from "./views/checksum";
import { construction } from "./views/construction";
import type { View } from "./views/parts";
import { profile } from "./views/profile";
import { randomness } from "./views/randomness";
import { register } from "./views/register";

const VIEWS: Record<string, View> = {
  Answer: answer,
  Profile: profile,
  Capture: capture,
  Checksum: checksum,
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
const input = new InputPanel((isWhole) => {
  job = undefined;
  if (isWhole && (input.held || input.fields().terms)) bringIntoView();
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
let term = "";

const page: Page = {
  ask(names) {
    const { settings } = input.source();
    const controls = [...byId("ask").querySelectorAll("input")];
    // One that is set stays, since it may be why there is no answer.
    const isShown = (name: string): boolean => names.includes(name) || (name in settings && chosen === "Answer");
    for (const control of controls) control.parentElement?.toggleAttribute("hidden", !isShown(control.name));
    byId("ask").hidden = !controls.some((control) => isShown(control.name));
  },
  restate(reading) {
    if (job) describe({ ...job.read, reading });
  },
  get term() {
    return term;
  },
  set term(own) {
    term = own;
    remember(state());
  },
};

function describe({ count, field, reading }: Read): void {
  const noun = `${field === "GF(2)" ? "bit" : "term"}${count === 1 ? "" : "s"}`;
  byId("reading").textContent = `${count.toLocaleString("en")} ${noun}, read as ${reading}, over ${field}.`;
}

/** On a phone the results are under the input. Beside it, they may have been scrolled past. */
function bringIntoView(): void {
  const results = byId("results");
  if (results.offsetTop > byId("input").offsetTop || results.getBoundingClientRect().top < 0) results.scrollIntoView();
}

function alert(...message: Child[]): Child {
  return html("p", { class: "error", role: "alert" }, ...message);
}

/** The job for the input, or else what to show in its place. */
async function read(): Promise<Job | Child[]> {
  const source = input.source();
  byId("reading").textContent = "";
  if (source.text?.trim() === "") {
    return [html("p", { class: "quiet" }, "Paste some terms, or try an example, and the answer appears here.")];
  }
  if (source.held?.fault) return [alert(source.held.fault)];
  const bytes = source.held?.bytes ?? new TextEncoder().encode(source.text);
  const reading = await engine.ask<Reading>({
    kind: "reading",
    settings: source.settings,
    input: bytes,
  });
  if ("error" in reading) {
    const point = source.text === undefined ? undefined : input.point.bind(input);
    return fault(reading, source.text ?? new TextDecoder().decode(bytes), point);
  }
  describe(reading);
  return new Job(engine, source, bytes, reading, page);
}

function state(): State {
  const place = { ...(chosen !== "Answer" && { view: chosen }), ...(chosen === "Construction" && term && { term }) };
  return { fields: { ...input.fields(), ...place }, file: input.held };
}

function restore({ fields, file }: State, canBeUndone = false): void {
  term = fields.term ?? "";
  chosen = Object.keys(VIEWS).find((name) => name === fields.view) ?? "Answer";
  if (canBeUndone) input.replace(fields, file);
  else input.fill(fields, file);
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

async function showExample({ view, text = "", settings, file }: Example): Promise<void> {
  const fetched = async ({ address, name }: NonNullable<Example["file"]>) => {
    const response = await fetch(address).catch(() => undefined);
    if (!response?.ok)
      return refused(name, "This example could not be downloaded. Check the connection, and try again.");
    return { ...(await taken(new File([await response.blob()], name))), isPaste: true };
  };
  restore({ fields: { terms: text, view, ...settings }, file: file && (await fetched(file)) }, true);
}

function failure(error: unknown): Child {
  const again = button("Start again", () => {
    panel.focus();
    void refresh();
  });
  if (error instanceof Cancelled) return html("p", {}, "Cancelled. ", again);
  if (error instanceof NotDownloaded) {
    return alert(`Part of this page could not be downloaded (${error.message}). Check the connection. `, again);
  }
  if (error instanceof WebAssembly.CompileError) {
    return alert("This browser cannot run lincomp, which needs WebAssembly with vector instructions. Try a newer one.");
  }
  return alert(`The work stopped, for lack of memory or by a fault in lincomp. The program may manage it. (${error})`);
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
    const found = job ?? (await read());
    if (!isCurrent()) return;
    job = found instanceof Job ? found : undefined;
    const view = offer(job);
    if (!(found instanceof Job)) {
      page.ask([]);
      return show(...found);
    }
    await view.show(found, show);
    // What it found may bring another view, or rule this one out.
    if (isCurrent() && offer(job) !== view) void refresh();
  } catch (error) {
    if (isCurrent()) show(failure(error));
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
panel.onclick = ({ target }) => {
  const { setting, value } = target instanceof HTMLElement ? target.dataset : {};
  // The button is about to go, so the focus moves to what takes its place.
  if (setting && input.apply(setting, value)) panel.focus();
};
link.onclick = () => copy(linkTo(state()), link);
for (const [name, example] of Object.entries(EXAMPLES)) {
  byId("examples").append(button(name, () => showExample(example)));
}
window.onpopstate = () => restore(recalled(), true);
tabs.offer([], chosen);
restore(recalled());

// The library's settings: a control for each that the page's commands take, and a button for each that a message names.

import generated from "../generated/settings.json";
import { type Child, html } from "./dom";

/** Each setting that is set, by its flag without the first dashes. A switch has `true`. */
export type Settings = Record<string, string | true>;

interface Definition {
  name: string;
  help: string;
  group: string;
  is_switch: boolean;
  is_integer: boolean;
  choices: string[];
}

const DEFINITIONS: Record<string, Definition[]> = generated;
/** The commands whose settings have controls, with the title for those that are in no group. */
const COMMANDS = { guess: "Rule", find: "Rule", identify: "Input", descramble: "Register", test: "Tests" };
/** These say what to give, and have their controls beside the answer. */
const ASKED: Record<string, string> = { n: "Terms", at: "From index", mod: "Modulo", complete: "Complete" };
/** These ask for output that the page does not show, or shows anyway. */
const WITHOUT_CONTROL = ["each", "emit", "together", "planes", "show-data"];

const OFFERED = Object.entries(COMMANDS)
  .flatMap(([command, title]) => (DEFINITIONS[command] ?? []).map((own) => ({ ...own, group: own.group || title })))
  .filter((own, place, all) => all.findIndex((other) => other.name === own.name) === place)
  .filter((own) => !WITHOUT_CONTROL.includes(own.name) && !(own.name in ASKED));

export function settingsFor(command: string, settings: Settings): Settings {
  const isTaken = (name: string): boolean => DEFINITIONS[command]?.some((own) => own.name === name) ?? false;
  return Object.fromEntries(Object.entries(settings).filter(([name]) => isTaken(name)));
}

export function isInteger(name: string): boolean {
  return Object.values(DEFINITIONS).some((all) => all.some((own) => own.name === name && own.is_integer));
}

/** Whether any setting of this group is set. */
export function hasGroup(group: string, settings: Settings): boolean {
  return OFFERED.some((own) => own.group === group && own.name in settings);
}

export function titleOf(name: string): string {
  if (name === "as") return "Treat it as";
  return ASKED[name] ?? name.charAt(0).toUpperCase() + name.slice(1).replaceAll("-", " ");
}

/** A message of the library, which marks each setting in it. `main.ts` applies the one whose button is pressed. */
export function worded(message: string): Child[] {
  return message.split(/\ue000(.*?)\ue001/su).map((piece, place) => {
    if (place % 2 === 0) return piece;
    const [name = "", value] = piece.split(/=(.*)/su);
    const title = value === undefined ? titleOf(name) : `${titleOf(name)}: ${value}`;
    if (!(name in ASKED) && !OFFERED.some((own) => own.name === name)) return `\u201c${title}\u201d`;
    return advice(title, name, value);
  });
}

export function advice(label: string, name: string, value?: string): HTMLElement {
  const data = { "data-setting": name, ...(value !== undefined && { "data-value": value }) };
  return html("button", { type: "button", class: "advice", ...data }, label);
}

function control({ name, help, is_switch, choices }: Definition): HTMLElement {
  if (is_switch)
    return html("label", { class: "switch", title: help }, html("input", { type: "checkbox", name }), titleOf(name));
  const placeholder = /\(default: ([^,)]{1,16})\)/.exec(help)?.[1] ?? "";
  const others = choices.filter((choice) => choice !== placeholder).map((choice) => html("option", {}, choice));
  const field =
    choices.length > 0
      ? html("select", { name }, html("option", { value: "" }, placeholder), ...others)
      : html("input", { name, placeholder });
  return html("label", { title: help }, titleOf(name), field);
}

/** In groups, of which only the first two are open. */
export function controls(): HTMLElement[] {
  const titles = [...new Set(["Input", ...OFFERED.map((own) => own.group)])];
  return titles.map((title, place) => {
    const own = OFFERED.filter(({ group }) => group === title).sort(
      (a, b) => Number(a.is_switch) - Number(b.is_switch),
    );
    const grid = html("div", { class: "controls" }, ...own.map(control));
    return html("details", place < 2 ? { open: "" } : {}, html("summary", {}, title), grid);
  });
}

// The library's settings, and a control for each that the page's commands take.

import generated from "../generated/settings.json";
import { html } from "./dom";

/** Each setting that is set, by its flag without the first dashes. A switch has `true`. */
export type Settings = Record<string, string | true>;

interface Definition {
  name: string;
  help: string;
  is_switch: boolean;
  choices: string[];
}

const DEFINITIONS: Record<string, Definition[]> = generated;
/** The commands whose settings have controls. */
const COMMANDS = ["identify", "guess", "find"];
/** These ask for output that the page does not show. */
const WITHOUT_CONTROL = ["each", "emit", "together", "planes", "n", "at"];

export function settingsFor(command: string, settings: Settings): Settings {
  const isTaken = (name: string): boolean => DEFINITIONS[command]?.some((own) => own.name === name) ?? false;
  return Object.fromEntries(Object.entries(settings).filter(([name]) => isTaken(name)));
}

function control({ name, help, is_switch, choices }: Definition): HTMLElement {
  const label = name.charAt(0).toUpperCase() + name.slice(1).replaceAll("-", " ");
  if (is_switch)
    return html("label", { class: "switch", title: help }, html("input", { type: "checkbox", name }), label);
  const placeholder = /\(default: ([^,)]{1,16})\)/.exec(help)?.[1] ?? "";
  const others = choices.filter((choice) => choice !== placeholder).map((choice) => html("option", {}, choice));
  const field =
    choices.length > 0
      ? html("select", { name }, html("option", { value: "" }, placeholder), ...others)
      : html("input", { name, placeholder });
  return html("label", { title: help }, label, field);
}

export function controls(): HTMLElement[] {
  const all = COMMANDS.flatMap((command) => DEFINITIONS[command] ?? []);
  const isFirst = (own: Definition): boolean => all.find((other) => other.name === own.name) === own;
  const shown = all.filter((own) => isFirst(own) && !WITHOUT_CONTROL.includes(own.name));
  return shown.sort((a, b) => Number(a.is_switch) - Number(b.is_switch)).map(control);
}

// The input: typed text or a file, and the settings that say how to read it and what to give.

import { button, byId, html } from "./dom";
import { type Held, refused, taken } from "./held";
import { controls, type Settings, titleOf } from "./settings";

/** Longer text makes a text box slow, so it is held as a file is. */
const MOST_SHOWN_CHARACTERS = 100_000;
const TYPING_MILLISECONDS = 250;

type Control = HTMLInputElement | HTMLSelectElement;
type Fields = Record<string, string>;

export interface Source {
  /** What is in the text box, unless a file or a long paste is held. */
  text: string | undefined;
  held: Held | undefined;
  settings: Settings;
  treatAs: string;
}

export class InputPanel {
  private readonly box = byId<HTMLTextAreaElement>("terms");
  private readonly forms = ["settings", "ask"].map((id) => byId<HTMLFormElement>(id));
  held: Held | undefined;
  private timer: number | undefined;
  /** Each input that another has replaced, the latest last. */
  private readonly replaced: [Fields, Held | undefined][] = [];

  /** `isWhole` says that all the input was replaced at once, and was not typed. */
  constructor(private readonly onChange: (isWhole: boolean) => void) {
    byId("settings").append(...controls());
    this.box.oninput = () => {
      if (this.held) this.keep("");
      this.hold(undefined, TYPING_MILLISECONDS);
    };
    this.box.onpaste = (event) => this.paste(event);
    for (const form of this.forms) {
      form.oninput = () => this.changed(TYPING_MILLISECONDS);
      form.onsubmit = (event) => event.preventDefault();
    }
    byId("drop-held").onclick = () => {
      this.replace({});
      this.box.focus();
    };
    byId("undo").onclick = () => {
      const last = this.replaced.pop();
      if (last) this.fill(...last);
      this.box.focus();
    };
    this.takeFiles();
  }

  source(): Source {
    const settings: Settings = {};
    for (const control of this.controls()) {
      const value = isSwitch(control) ? control.checked : control.value.trim();
      if (value && control.name !== "as") settings[control.name] = value;
    }
    const treatAs = this.control("as")?.value ?? "";
    return { text: this.held ? undefined : this.box.value, held: this.held, settings, treatAs };
  }

  /** Selects the characters of the text box from one offset to another. */
  point(start: number, end: number): void {
    this.box.focus();
    this.box.setSelectionRange(start, end);
  }

  /** The text, under the name `terms`, and each control that is set. */
  fields(): Fields {
    const { settings, treatAs } = this.source();
    const set = Object.entries(settings).map(([name, value]) => [name, String(value)]);
    return { terms: this.box.value, ...(treatAs && { as: treatAs }), ...Object.fromEntries(set) };
  }

  /** Puts some `fields`, or them and a file, in the place of all the input. */
  fill(fields: Fields, file?: Held): void {
    for (const form of this.forms) form.reset();
    for (const control of this.controls().filter((control) => control.name in fields)) {
      if (isSwitch(control)) control.checked = true;
      else control.value = fields[control.name] ?? "";
    }
    this.box.value = fields.terms ?? "";
    this.hold(file, 0);
  }

  /** The same, in a way that can be undone. */
  replace(fields: Fields, file?: Held): void {
    this.keep(this.box.value);
    this.fill(fields, file);
  }

  /** Follows advice. A setting that comes with no value gets the focus, and the answer is whether anything changed. */
  apply(name: string, value: string | undefined): boolean {
    const control = this.control(name);
    if (!control) return false;
    if (isSwitch(control)) control.checked = value === undefined ? !control.checked : value !== "";
    else if (value !== undefined) control.value = value;
    else {
      for (
        let own = control.closest("details, [hidden]");
        own;
        own = own.parentElement?.closest("details, [hidden]") ?? null
      ) {
        own.toggleAttribute("open", own instanceof HTMLDetailsElement);
        own.removeAttribute("hidden");
      }
      control.focus();
      return false;
    }
    this.changed(0);
    return true;
  }

  private keep(terms: string): void {
    if (terms.trim() || this.held?.bytes.length) this.replaced.push([{ ...this.fields(), terms }, this.held]);
  }

  private controls(): Control[] {
    return this.forms.flatMap((form) => [...form.querySelectorAll<Control>("input, select")]);
  }

  private control(name: string): Control | undefined {
    return this.controls().find((control) => control.name === name);
  }

  private hold(file: Held | undefined, delay: number): void {
    this.held = file;
    if (file) this.box.value = "";
    byId("held").hidden = !file;
    byId("held-name").textContent = file ? `${file.name}, ${file.size.toLocaleString("en")} bytes` : "";
    byId("undo").hidden = this.replaced.length === 0;
    this.changed(delay);
  }

  private changed(delay: number): void {
    this.showSettings();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.onChange(delay === 0), delay);
  }

  /** A button for each setting in force, which clears it. */
  private showSettings(): void {
    const { terms: _, ...set } = this.fields();
    const clearing = (label: string, names: string[]): HTMLElement =>
      button(label, () => {
        for (const name of names) this.apply(name, "");
        this.box.focus({ preventScroll: true });
      });
    const chips = Object.entries(set).map(([name, value]) => {
      const title = value === "true" ? titleOf(name) : `${titleOf(name)}: ${value}`;
      const chip = clearing(`${title} \u00d7`, [name]);
      chip.setAttribute("aria-label", `Clear ${title}`);
      return chip;
    });
    const all = chips.length > 1 ? [clearing("Clear all", Object.keys(set))] : [];
    byId("in-force").replaceChildren(...(chips.length > 0 ? [html("span", {}, "In force:"), ...chips, ...all] : []));
  }

  /** The settings stay, since they are in sight and may have been made for the file. */
  private take(file: Held): void {
    const { terms: _, ...settings } = this.fields();
    this.replace(settings, file);
  }

  private async paste(event: ClipboardEvent): Promise<void> {
    const text = event.clipboardData?.getData("text") ?? "";
    if (text.length <= MOST_SHOWN_CHARACTERS) return;
    event.preventDefault();
    this.take({ ...(await taken(new File([text], "pasted.txt"))), isPaste: true });
  }

  private takeFiles(): void {
    const chooser = byId<HTMLInputElement>("file");
    byId("choose").onclick = () => chooser.click();
    chooser.onchange = async () => {
      if (chooser.files?.[0]) this.take(await taken(chooser.files[0]));
      chooser.value = "";
    };
    const showDrag = (isOver: boolean): boolean => document.body.classList.toggle("dragging", isOver);
    document.ondragleave = () => showDrag(false);
    document.ondragover = (event) => {
      if (showDrag(event.dataTransfer?.types.includes("Files") ?? false)) event.preventDefault();
    };
    document.ondrop = async (event) => {
      showDrag(false);
      const [file, ...others] = event.dataTransfer?.files ?? [];
      if (!file) return;
      event.preventDefault();
      const isFolder = event.dataTransfer?.items[0]?.webkitGetAsEntry()?.isDirectory;
      const several = refused(
        `${others.length + 1} files`,
        "The page reads one file at a time. Drop just one of these.",
      );
      this.take(others.length > 0 ? several : await taken(file, isFolder));
    };
  }
}

function isSwitch(control: HTMLElement): control is HTMLInputElement & { type: "checkbox" } {
  return control instanceof HTMLInputElement && control.type === "checkbox";
}

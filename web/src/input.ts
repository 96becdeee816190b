// The input: typed text or a file, and the settings that say how to read it.

import { byId } from "./dom";
import { controls, type Settings } from "./settings";

/** Larger input is for the program. */
export const MOST_BYTES = 16 * 2 ** 20;
/** Longer text makes a text box slow, so it is held as a file is. */
const MOST_SHOWN_CHARACTERS = 100_000;
const TYPING_MILLISECONDS = 250;

export interface Source {
  content: Blob;
  /** What is in the text box, unless a file or a long paste is held. */
  text: string | undefined;
  fileName: string;
  settings: Settings;
  treatAs: string;
}

export class InputPanel {
  private readonly box = byId<HTMLTextAreaElement>("terms");
  private readonly form = byId<HTMLFormElement>("settings");
  held: File | undefined;
  private timer: number | undefined;

  constructor(private readonly onChange: () => void) {
    this.form.append(...controls());
    this.box.oninput = () => this.hold(undefined, TYPING_MILLISECONDS);
    this.box.onpaste = (event) => this.paste(event);
    this.form.oninput = () => this.changed(TYPING_MILLISECONDS);
    this.form.onsubmit = (event) => event.preventDefault();
    byId("drop-held").onclick = () => this.fill({});
    this.takeFiles();
  }

  source(): Source {
    const settings: Settings = {};
    for (const control of this.controls()) {
      const value = isSwitch(control) ? control.checked : control.value.trim();
      if (value && control.name !== "as") settings[control.name] = value;
    }
    const treatAs = this.controls().find((control) => control.name === "as")?.value ?? "";
    const text = this.held ? undefined : this.box.value;
    return {
      content: this.held ?? new Blob([this.box.value]),
      text,
      fileName: this.held?.name ?? "terms.txt",
      settings,
      treatAs,
    };
  }

  /** Selects the characters of the text box from one offset to another. */
  point(start: number, end: number): void {
    this.box.focus();
    this.box.setSelectionRange(start, end);
  }

  /** The text, under the name `terms`, and each control that is set. */
  fields(): Record<string, string> {
    const { settings, treatAs } = this.source();
    const set = Object.entries(settings).map(([name, value]) => [name, String(value)]);
    return { terms: this.box.value, ...(treatAs && { as: treatAs }), ...Object.fromEntries(set) };
  }

  /** Replaces all the input with some `fields`, or with them and a file. */
  fill(fields: Record<string, string>, file?: File): void {
    this.form.reset();
    for (const control of this.controls().filter((control) => control.name in fields)) {
      if (isSwitch(control)) control.checked = true;
      else control.value = fields[control.name] ?? "";
      byId<HTMLDetailsElement>("options").open = true;
    }
    this.box.value = fields.terms ?? "";
    this.hold(file, 0);
  }

  private controls(): (HTMLInputElement | HTMLSelectElement)[] {
    return [...this.form.querySelectorAll<HTMLInputElement | HTMLSelectElement>("input, select")];
  }

  private hold(file: File | undefined, delay: number): void {
    this.held = file;
    if (file) this.box.value = "";
    byId("held").hidden = !file;
    byId("held-name").textContent = file ? `${file.name}, ${file.size.toLocaleString("en")} bytes` : "";
    this.changed(delay);
  }

  private changed(delay: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.onChange, delay);
  }

  private paste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData("text") ?? "";
    if (text.length <= MOST_SHOWN_CHARACTERS) return;
    event.preventDefault();
    this.hold(new File([text], "pasted.txt"), 0);
  }

  private takeFiles(): void {
    const chooser = byId<HTMLInputElement>("file");
    byId("choose").onclick = () => chooser.click();
    chooser.onchange = () => {
      if (chooser.files?.[0]) this.hold(chooser.files[0], 0);
      chooser.value = "";
    };
    const showDrag = (isOver: boolean): boolean => document.body.classList.toggle("dragging", isOver);
    document.ondragleave = () => showDrag(false);
    document.ondragover = (event) => {
      if (showDrag(event.dataTransfer?.types.includes("Files") ?? false)) event.preventDefault();
    };
    document.ondrop = (event) => {
      showDrag(false);
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      this.hold(file, 0);
    };
  }
}

function isSwitch(control: HTMLElement): control is HTMLInputElement & { type: "checkbox" } {
  return control instanceof HTMLInputElement && control.type === "checkbox";
}

// The input: typed text or a file, the settings that say how to read it, and the link that holds both.

import capture from "../../samples/capture.hex?raw";
import frames from "../../samples/frames.hex?raw";
import { button, byId, copy } from "./dom";

/** Larger input is for the program. */
export const MOST_BYTES = 16 * 2 ** 20;
/** Longer text makes a text box slow, so it is held as a file is. */
const MOST_SHOWN_CHARACTERS = 100_000;
const MOST_LINK_CHARACTERS = 4000;
const TYPING_MILLISECONDS = 250;

const EXAMPLES: Record<string, string> = {
  "Catalan numbers": "1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786",
  "A typo and a gap": "2, 1, 3, 4, 7, ?, 18, 29, 47, 67, 123, 199, 322, 521, 843",
  "A generator":
    "1015568748 1586005467 2165703038 3027450565 217083232 1587069247 3327581586 2388811721 70837908 2745540835 1075679462",
  "A noisy capture": capture,
  "Scrambled frames": frames,
  "Rueppel's bits": "1101000100000001",
};

/** Each flag that is set, without its dashes, with its value. A switch has `true`. */
export type Settings = Record<string, string | true>;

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
  private readonly link = byId<HTMLButtonElement>("link");
  private held: File | undefined;
  private timer: number | undefined;

  constructor(private readonly onChange: () => void) {
    this.box.oninput = () => this.hold(undefined, TYPING_MILLISECONDS);
    this.box.onpaste = (event) => this.paste(event);
    this.form.oninput = () => this.changed(TYPING_MILLISECONDS);
    this.form.onsubmit = (event) => event.preventDefault();
    this.link.onclick = () => copy(this.address(), this.link);
    byId("drop-held").onclick = () => this.fill("");
    for (const [name, text] of Object.entries(EXAMPLES)) {
      byId("examples").append(button(name, () => this.fill(text.trim())));
    }
    this.takeFiles();
    window.onhashchange = () => this.followLink();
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

  followLink(): void {
    const fields = new URLSearchParams(location.hash.slice(1));
    this.form.reset();
    for (const control of this.controls().filter((control) => fields.has(control.name))) {
      if (isSwitch(control)) control.checked = true;
      else control.value = fields.get(control.name) ?? "";
      byId<HTMLDetailsElement>("options").open = true;
    }
    this.box.value = fields.get("terms") ?? this.box.value;
    this.hold(undefined, 0);
  }

  private controls(): (HTMLInputElement | HTMLSelectElement)[] {
    return [...this.form.querySelectorAll<HTMLInputElement | HTMLSelectElement>("input, select")];
  }

  /** The fragment of an address is never sent to its host. */
  private address(): string {
    const { settings, treatAs } = this.source();
    const fields = new URLSearchParams({ terms: this.box.value, ...(treatAs && { as: treatAs }) });
    for (const [name, value] of Object.entries(settings)) fields.set(name, String(value));
    return `${location.href.split("#")[0]}#${fields}`;
  }

  private fill(text: string): void {
    this.form.reset();
    this.box.value = text;
    this.hold(undefined, 0);
  }

  private hold(file: File | undefined, delay: number): void {
    this.held = file;
    if (file) this.box.value = "";
    byId("held").hidden = !file;
    byId("held-name").textContent = file ? `${file.name}, ${file.size.toLocaleString("en")} bytes` : "";
    this.changed(delay);
  }

  private changed(delay: number): void {
    this.link.disabled = !this.box.value || this.box.value.length > MOST_LINK_CHARACTERS;
    this.link.title = this.link.disabled ? `A link holds typed input of up to ${MOST_LINK_CHARACTERS} characters` : "";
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

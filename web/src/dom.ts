// Building elements. Every string becomes text, and never markup.

export type Child = Node | string;
type Attributes = Record<string, string | number>;

function filled<Made extends Element>(element: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function byId<Found extends HTMLElement>(id: string): Found {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element as Found;
}

export function button(label: string, action: (pressed: HTMLButtonElement) => void): HTMLButtonElement {
  const made = html("button", { type: "button" }, label);
  made.onclick = () => action(made);
  return made;
}

/** Something that may be wider than the page, and can be scrolled by keyboard. */
export function scrolling(label: string, content: Node, kind = ""): HTMLElement {
  return html("div", { class: `scroll ${kind}`, tabindex: 0, role: "group", "aria-label": label }, content);
}

const COPIED_MILLISECONDS = 1500;

/** The button says for a moment whether it worked. */
export async function copy(text: string, pressed: HTMLButtonElement): Promise<void> {
  pressed.dataset.label ??= pressed.textContent ?? "";
  try {
    await navigator.clipboard.writeText(text);
    pressed.textContent = "Copied";
  } catch {
    // A page that is not served securely has no clipboard.
    prompt("Copy this:", text);
  }
  setTimeout(() => pressed.replaceChildren(pressed.dataset.label ?? ""), COPIED_MILLISECONDS);
}

const addresses: string[] = [];

/** An address for bytes that the page holds, which lasts until `releaseAddresses`. */
export function addressOf(content: BlobPart, type: string): string {
  const address = URL.createObjectURL(new Blob([content], { type }));
  addresses.push(address);
  return address;
}

export function releaseAddresses(): void {
  for (const address of addresses.splice(0)) URL.revokeObjectURL(address);
}

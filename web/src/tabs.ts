// The row of views. As is usual for tabs, it is one stop for the Tab key, and the arrow keys move along it.

import { button, byId } from "./dom";

export class Tabs {
  private readonly tabs: Map<string, HTMLButtonElement>;

  constructor(names: string[], onSelect: (name: string) => void) {
    this.tabs = new Map(names.map((name) => [name, button(name, () => onSelect(name))]));
    for (const [name, tab] of this.tabs) {
      tab.id = `tab-${name}`;
      tab.setAttribute("role", "tab");
      tab.setAttribute("aria-controls", "answer");
      tab.onkeydown = (event) => this.move(tab, event);
    }
    byId("tabs").append(...this.tabs.values());
  }

  /** The others are hidden. */
  offer(names: string[], chosen: string): void {
    for (const [name, tab] of this.tabs) {
      tab.hidden = name !== chosen && !names.includes(name);
      tab.setAttribute("aria-selected", String(name === chosen));
      tab.tabIndex = name === chosen ? 0 : -1;
    }
    byId("answer").setAttribute("aria-labelledby", `tab-${chosen}`);
  }

  private move(from: HTMLButtonElement, event: KeyboardEvent): void {
    const offered = [...this.tabs.values()].filter((tab) => !tab.hidden);
    const place = offered.indexOf(from);
    const targets: Record<string, number> = { ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: -1 };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const tab = offered.at(target % offered.length);
    tab?.focus();
    tab?.click();
  }
}

// The row of views. As is usual for tabs, it is one stop for the Tab key, and the arrow keys move along it.

import { button, byId } from "./dom";

export function makeTabs(names: string[], onSelect: (place: number) => void): void {
  const tabs = names.map((name, place) => button(name, () => choose(place)));
  const mark = (chosen: number): void => {
    for (const [place, tab] of tabs.entries()) {
      tab.setAttribute("aria-selected", String(place === chosen));
      tab.tabIndex = place === chosen ? 0 : -1;
    }
    byId("answer").setAttribute("aria-labelledby", `tab-${chosen}`);
  };
  const choose = (place: number): void => {
    mark(place);
    tabs[place]?.focus();
    onSelect(place);
  };
  for (const [place, tab] of tabs.entries()) {
    tab.id = `tab-${place}`;
    tab.setAttribute("role", "tab");
    tab.setAttribute("aria-controls", "answer");
    tab.onkeydown = (event) => {
      const targets: Record<string, number> = { ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: -1 };
      const target = targets[event.key];
      if (target === undefined) return;
      event.preventDefault();
      choose((target + tabs.length) % tabs.length);
    };
  }
  mark(0);
  byId("tabs").append(...tabs);
}

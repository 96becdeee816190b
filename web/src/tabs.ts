// The row of views. As is usual for tabs, it is one stop for the Tab key, and the arrow keys move along it.

import { button, byId } from "./dom";

export function makeTabs<Choice>(choices: Record<string, Choice>, onSelect: (choice: Choice) => void): void {
  const tabs = Object.entries(choices).map(([name, choice], place) =>
    button(name, (tab) => {
      mark(place);
      tab.focus();
      onSelect(choice);
    }),
  );
  const mark = (chosen: number): void => {
    for (const [place, tab] of tabs.entries()) {
      tab.setAttribute("aria-selected", String(place === chosen));
      tab.tabIndex = place === chosen ? 0 : -1;
    }
    byId("answer").setAttribute("aria-labelledby", `tab-${chosen}`);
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
      tabs.at(target % tabs.length)?.click();
    };
  }
  mark(0);
  byId("tabs").append(...tabs);
}

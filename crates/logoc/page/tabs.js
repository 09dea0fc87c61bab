// The tabs that choose what stands beside the editor. The arrow keys move among them.

import { find } from "./dom.js";

/** Sends "change" when another tab is chosen. */
export class Tabs extends EventTarget {
  #tabs = [...find("div", "tabs").querySelectorAll("button")];
  current = "";

  constructor() {
    super();
    const names = this.#tabs.map((tab) => tab.id.replace("-tab", ""));
    this.#tabs.forEach((tab, index) => {
      tab.addEventListener("click", () => this.show(names[index]));
      tab.addEventListener("keydown", (event) => {
        const next = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
        if (next === undefined) return;
        event.preventDefault();
        const chosen = this.#tabs.at(next % names.length);
        chosen?.focus();
        chosen?.click();
      });
    });
    this.show(names[0]);
  }

  /** @param {string} name */
  show(name) {
    if (name === this.current) return;
    this.current = name;
    for (const tab of this.#tabs) {
      const isChosen = tab.id === `${name}-tab`;
      tab.ariaSelected = String(isChosen);
      tab.tabIndex = isChosen ? 0 : -1;
      find("section", tab.id.replace("-tab", "-panel")).hidden = !isChosen;
    }
    // A port shows the program itself, and needs the whole width.
    find("section", "editor-pane").hidden = name === "port";
    this.dispatchEvent(new Event("change"));
  }
}

// The list of words, and what `logoc explain` says about a word or a message.

import { callApi } from "../api.js";
import { element, fill, find, prose } from "../dom.js";

/** @import { Program } from "../program.js" */
/** @import { Tabs } from "../tabs.js" */

export class WordsPanel {
  #program;
  #tabs;
  #search = find("input", "word-search");
  #list = find("select", "word-list");
  #page = find("article", "explanation");
  #name = "onfor";

  /**
   * @param {Program} program
   * @param {Tabs} tabs
   */
  constructor(program, tabs) {
    this.#program = program;
    this.#tabs = tabs;
    this.#list.addEventListener("change", () => this.#show(this.#list.value));
    this.#search.addEventListener("input", () => {
      this.#listWords();
      const [first] = this.#list.options;
      return first && this.#show(first.value);
    });
    for (const [source, event] of /** @type {const} */ ([
      [program, "analysis"],
      [tabs, "change"],
    ])) {
      source.addEventListener(event, () => {
        if (tabs.current !== "words") return;
        this.#listWords();
        return this.#show(this.#name);
      });
    }
  }

  /**
   * Brings up the page of a word, or of the code of a message.
   * @param {string} name
   */
  async explain(name) {
    this.#name = name || this.#name;
    this.#tabs.show("words");
    await this.#show(this.#name);
    this.#page.focus();
  }

  #listWords() {
    const wanted = this.#search.value.trim().toLowerCase();
    const words = this.#program.analysis?.words.filter(({ name }) => !name.startsWith(":")) ?? [];
    const holds = (/** @type {string} */ text) => text.toLowerCase().includes(wanted);
    const named = words.filter(({ name }) => holds(name));
    const described = words.filter(({ name, help }) => !holds(name) && holds(help));
    const exact = named.filter(({ name }) => name.length === wanted.length);
    fill(
      this.#list,
      [...new Set([...exact, ...named, ...described])].map(({ name }) => new Option(name)),
    );
  }

  /** @param {string} name */
  async #show(name) {
    this.#name = name;
    this.#list.value = name.toLowerCase();
    if (this.#list.selectedIndex < 0) this.#list.value = name;
    const word = this.#program.analysis?.words.find(
      (other) => other.name.toLowerCase() === name.toLowerCase(),
    );
    // The program's own names have no page, and may hide a word that has.
    const page =
      word?.isBuiltIn === false ? null : await callApi("explain", { name, board: this.#program.board.id });
    if (name !== this.#name) return;
    if (page) fill(this.#page, layOut(page));
    else if (word)
      fill(this.#page, element("h2", {}, word.usage), element("p", {}, word.comment, " ", prose(word.help)));
    else fill(this.#page, element("p", {}, "There is no word called ", element("code", {}, name), "."));
  }
}

/**
 * The paragraphs of a page. One that is indented is a program, a run or a table.
 * @param {string} page
 */
function layOut(page) {
  const [heading, ...blocks] = page.trimEnd().split(/\n\n(?=\S)|(?<=^\S.*)\n\n/m);
  const layOutBlock = (/** @type {string} */ block) => {
    if (!block.startsWith(" ")) return element("p", {}, prose(block));
    const indent = Math.min(...(block.match(/^ +(?=\S)/gm) ?? []).map((spaces) => spaces.length));
    return element("pre", { tabindex: "0" }, block.replaceAll(new RegExp(`^ {${indent}}`, "gm"), ""));
  };
  return [element("h2", {}, heading), ...blocks.map(layOutBlock)];
}

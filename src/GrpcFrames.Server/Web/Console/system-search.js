// Makes a text field search the catalogue, as a combobox of the ARIA Authoring Practices. Any name may still be typed.

import { call } from "./api.js";
import { element } from "./dom.js";

/** @import { SystemSummaryJson } from "contract" */

const MAX_OPTIONS = 12;
const TYPING_PAUSE_MS = 150;

export class SystemSearch {
  #field;
  #list;
  #searching = new AbortController();
  #timer = 0;
  #active = -1;

  /** @param {HTMLInputElement} field Has the events "input" and "change" when a system is picked. */
  constructor(field) {
    this.#field = field;
    this.#list = element("ul", { id: `${field.id}-options`, role: "listbox", ariaLabel: "Systems", tabIndex: -1 });
    field.after(this.#list);
    field.role = "combobox";
    field.ariaAutoComplete = "list";
    field.setAttribute("aria-controls", this.#list.id);
    field.addEventListener("input", () => this.#searchSoon());
    field.addEventListener("keydown", event => this.#onKey(event));
    field.addEventListener("blur", () => this.#close());

    // The field keeps the focus while an option is pressed.
    this.#list.addEventListener("mousedown", event => event.preventDefault());
    this.#close();
  }

  #searchSoon() {
    this.#close();
    this.#timer = setTimeout(() => this.#search(), TYPING_PAUSE_MS);
  }

  async #search() {
    this.#searching = new AbortController();
    const { signal } = this.#searching;
    const request = { query: this.#field.value, pageSize: MAX_OPTIONS };

    // A search is only an aid. Whatever refused it will be said when the name is used.
    const answer = await call("FrameService/ListSystems", request, signal).catch(() => undefined);
    const systems = (answer?.systems ?? []).filter(system => system.kind !== "SYSTEM_KIND_VERTICAL");
    if (!signal.aborted) {
      this.#show(systems);
    }
  }

  /** @param {SystemSummaryJson[]} systems */
  #show(systems) {
    const options = systems.map(({ crs = "", name = "", area }, index) => element(
      "li",
      { id: `${this.#list.id}-${index}`, role: "option", onclick: () => this.#pick(crs) },
      element("b", {}, crs), " ", name, element("small", {}, area?.name ?? "World")));
    this.#list.replaceChildren(...options);
    this.#list.hidden = options.length === 0;
    this.#field.ariaExpanded = String(options.length > 0);
    this.#activate(-1);
  }

  #close() {
    clearTimeout(this.#timer);
    this.#searching.abort();
    this.#show([]);
  }

  /** @param {string} crs */
  #pick(crs) {
    this.#field.value = crs;
    this.#field.dispatchEvent(new Event("input", { bubbles: true }));
    this.#close();
    this.#field.dispatchEvent(new Event("change", { bubbles: true }));
  }

  /** @param {number} index -1 for none. */
  #activate(index) {
    const options = [...this.#list.children];
    this.#active = index;
    options.forEach((option, place) => option.setAttribute("aria-selected", String(place === index)));
    this.#field.setAttribute("aria-activedescendant", options[index]?.id ?? "");
    options[index]?.scrollIntoView({ block: "nearest" });
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const count = this.#list.children.length;
    const active = this.#list.children[this.#active];
    if (event.key === "ArrowDown" && count === 0) {
      this.#searchSoon();
    } else if (event.key === "ArrowDown") {
      event.preventDefault();
      this.#activate((this.#active + 1) % count);
    } else if (event.key === "ArrowUp" && count > 0) {
      event.preventDefault();
      this.#activate((this.#active > 0 ? this.#active : count) - 1);
    } else if (event.key === "Enter" && active instanceof HTMLElement) {
      event.preventDefault();
      active.click();
    } else if (event.key === "Enter" || event.key === "Escape") {
      this.#close();
    }
  }
}

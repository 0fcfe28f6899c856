// Makes elements. A string always becomes a text node, and never markup.

/** @typedef {Node | string} Content */

/**
 * @template {Element} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) {
    throw new Error(`The page has no ${kind.name} called ${id}.`);
  }

  return found;
}

/** @param {string} id */
export function input(id) {
  return byId(id, HTMLInputElement);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {Content[]} children
 * @returns {NoInfer<HTMLElementTagNameMap[Tag]>}
 */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {Content[]} contents */
export function cell(...contents) {
  return element("td", {}, ...contents);
}

/** @param {Content[]} contents */
export function numberCell(...contents) {
  return element("td", { className: "number" }, ...contents);
}

/**
 * A table that scrolls, by keyboard too, where it has no room.
 * @param {string} name
 * @param {{ title: string, unit?: string, isNumber?: boolean }[]} columns
 * @param {HTMLElement[][]} rows
 */
export function table(name, columns, rows) {
  const titles = columns.map(({ title, unit = "", isNumber }) =>
    element("th", { scope: "col", className: isNumber ? "number" : "" }, title, " ", element("small", {}, unit)));
  const head = element("thead", {}, element("tr", {}, ...titles));
  const body = element("tbody", {});
  rows.forEach(cells => body.append(element("tr", {}, ...cells)));
  const frame = { className: "scroll", tabIndex: 0, role: "group", ariaLabel: name };
  return element("div", frame, element("table", {}, head, body));
}

/**
 * @param {"good" | "doubtful" | "bad" | "plain"} kind
 * @param {string} text
 */
export function badge(kind, text) {
  return element("span", { className: `badge ${kind}` }, text);
}

/** @param {string[]} texts */
export function noteList(texts) {
  return element("ol", { className: "notes" }, ...texts.map(text => element("li", {}, text)));
}

/**
 * @param {string} label
 * @param {string} fileName
 * @param {string} text
 */
export function downloadButton(label, fileName, text) {
  const onclick = () => {
    const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    element("a", { href, download: fileName }).click();
    URL.revokeObjectURL(href);
  };
  return element("button", { type: "button", className: "quiet", onclick }, label);
}

/**
 * Puts a sentence in a live region.
 * @param {HTMLElement} region
 * @param {unknown} news Text, or the error that ended some work.
 */
export function say(region, news) {
  region.textContent = news instanceof Error ? news.message : String(news);
  region.classList.toggle("failure", news instanceof Error);
}

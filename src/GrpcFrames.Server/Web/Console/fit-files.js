// The Fit view's two files: dropped, chosen or swapped, and sent unread.

import { byId, input } from "./dom.js";

/** @typedef {"first" | "second"} Side */

export function takeDroppedFiles() {
  // A file that misses its place must not be opened by the browser in the place of the page.
  for (const type of ["dragover", "drop"]) {
    byId("fit-view", HTMLElement).addEventListener(type, event => event.preventDefault());
  }

  for (const side of /** @type {Side[]} */ (["first", "second"])) {
    byId(`${side}-side`, HTMLElement).addEventListener("drop", event => {
      const files = [...event.dataTransfer?.files ?? []];
      if (files.length === 2) {
        setFiles(files[0], files[1]);
      } else if (files.length === 1) {
        setFile(side, files[0]);
      }
    });
  }

  byId("swap-files", HTMLElement).addEventListener("click", () => setFiles(fileOf("second"), fileOf("first")));
}

/** @param {Side} side */
function fileOf(side) {
  return input(`${side}-file`).files?.[0];
}

/**
 * @param {File | undefined} first
 * @param {File | undefined} second
 */
function setFiles(first, second) {
  setFile("first", first);
  setFile("second", second);
}

/**
 * @param {Side} side
 * @param {File | undefined} file
 */
function setFile(side, file) {
  const transfer = new DataTransfer();
  if (file) {
    transfer.items.add(file);
  }

  input(`${side}-file`).files = transfer.files;
  input(`${side}-file`).dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * The file's bytes go as they are, since the server tells the format and the encoding.
 * @param {Side} side
 */
export async function stationFile(side) {
  const file = fileOf(side);
  if (!file) {
    throw new Error("Give two files.");
  }

  const titles = input(`${side}-columns`).value.trim();
  const columns = titles ? titles.split(",").map(title => title.trim()) : [];
  return { name: file.name, content: await base64Of(file), reading: { columns } };
}

/**
 * @param {File} file
 * @returns {Promise<string>}
 */
function base64Of(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",").at(-1) ?? "");
    reader.onerror = () => reject(new Error(`${file.name} has changed or gone since it was chosen. Choose it again.`));
    reader.readAsDataURL(file);
  });
}

// The Fit view's two files: dropped, chosen or swapped, and sent unread.

import { byId, input } from "./dom.js";

/** @typedef {"first" | "second"} Side */

/** The fields under "More about this file". Out of sight, they would misread another file. */
const DETAILS = ["columns", "sheet", "encoding", "epoch", "ellipsoid"];

/** The name of the file that each side's details are about. */
const described = { first: "", second: "" };

export function takeFiles() {
  // A file that misses its place must not be opened by the browser in the place of the page.
  for (const type of ["dragover", "drop"]) {
    byId("fit-view", HTMLElement).addEventListener(type, event => event.preventDefault());
  }

  for (const side of /** @type {Side[]} */ (["first", "second"])) {
    input(`${side}-file`).addEventListener("input", () => forgetOtherFile(side));
    byId(`${side}-side`, HTMLElement).addEventListener("drop", event => {
      const files = [...event.dataTransfer?.files ?? []];
      if (files.length === 2) {
        setFiles(files[0], files[1]);
      } else if (files.length === 1) {
        setFile(side, files[0]);
      }
    });
  }

  byId("swap-sides", HTMLElement).addEventListener("click", swapSides);
}

/** @param {Side} side */
function forgetOtherFile(side) {
  const name = fileOf(side)?.name ?? described[side];
  if (described[side] && described[side] !== name) {
    for (const detail of DETAILS) {
      input(`${side}-${detail}`).value = "";
    }
  }

  described[side] = name;
}

/** A file takes its frame along. Were that left behind, the fit would be saved as its own inverse. */
function swapSides() {
  // Only a site's GNSS side has a frame, an epoch or an ellipsoid.
  const fields = input("is-site").checked ? ["columns", "sheet", "encoding"] : ["frame", ...DETAILS];
  for (const field of fields) {
    const first = input(`first-${field}`);
    const second = input(`second-${field}`);
    [first.value, second.value] = [second.value, first.value];
  }

  [described.first, described.second] = [described.second, described.first];
  setFiles(fileOf("second"), fileOf("first"));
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
  const reading = { columns, sheet: input(`${side}-sheet`).value.trim(), encoding: input(`${side}-encoding`).value.trim() };
  return { name: file.name, content: await base64Of(file), reading };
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

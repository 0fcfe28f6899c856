// Shows a transformed table. Its coordinates are the server's own cells, digit for digit.

import { badge, cell, downloadButton, element, noteList, numberCell, table } from "./dom.js";
import { readingText } from "./figures.js";
import { coordinatesOf } from "./read-points.js";

/** @import { CoordinateSystemJson, TransformedRowJson } from "contract" */
/** @import { Transformed } from "./transform.js" */

const MAX_ROWS = 200;
const OUTCOME_TITLES = ["accuracy_m", "route", "status", "notes"];

/**
 * Any status but this one is a failure, as is none.
 * @param {TransformedRowJson} row
 */
export function isServed(row) {
  return row.outcome?.status === "POINT_STATUS_OK";
}

/** @param {TransformedRowJson[]} rows */
export function summaryOf(rows) {
  const served = rows.filter(isServed).length;
  const count = `${rows.length} ${rows.length === 1 ? "point" : "points"}`;
  if (served < rows.length) {
    return new Error(`${count}: ${served} transformed, ${rows.length - served} failed.`);
  }

  return rows.length === 0 ? "Paste some points, or click the map." : `${count} transformed.`;
}

/** @param {Transformed} transformed */
export function resultTable({ answer, source, target }) {
  const { columns = [], coordinateColumns = [], rows = [], csv = "" } = answer;
  const shownRows = rows.slice(0, MAX_ROWS);
  const caveats = rows.filter(isServed).flatMap(rowNotes);
  const notes = [...new Set([...shownRows.flatMap(rowNotes), ...caveats])];
  const values = columns
    .map((title, index) => ({ title, index, isCoordinate: coordinateColumns.includes(title) }))
    .filter(({ title }) => !OUTCOME_TITLES.includes(title));

  const header = [
    ...values.map(({ title, isCoordinate }) =>
      ({ title, unit: isCoordinate ? unitOf(title, target) : "", isNumber: isCoordinate })),
    { title: "shift", unit: "m", isNumber: true },
    { title: "accuracy", unit: "m", isNumber: true },
    { title: "status" },
    { title: "read as" },
  ];
  const body = shownRows.map(row => {
    const { cells = [] } = row;
    const noteNumbers = rowNotes(row).map(text => notes.indexOf(text) + 1);
    const accuracy = cells[columns.lastIndexOf("accuracy_m")] || "not stated";
    return [
      ...values.map(({ index, isCoordinate }) =>
        isCoordinate ? numberCell(element("b", {}, cells[index])) : cell(cells[index])),
      numberCell(row.shiftM === undefined ? "" : Number(row.shiftM).toFixed(3)),
      numberCell(isServed(row) ? accuracy : ""),
      statusCell(row, cells[columns.lastIndexOf("status")], noteNumbers),
      cell(...coordinatesOf(row).flatMap(([name, value]) => [element("small", {}, `${name} ${readingText(value)}`), " "])),
    ];
  });

  const cut = rows.length > MAX_ROWS ? `Only the first ${MAX_ROWS} rows are shown. The download has them all.` : "";
  const footer = element("div", { className: "heading" }, element("small", {}, cut));
  footer.append(downloadButton("Download CSV", "points.csv", markedAsUnicode(csv)));
  const assumptions = tableNotes(answer, [source, target]).map(text => element("p", { className: "assumed" }, text));
  return [...assumptions, table("Transformed points", header, body), noteList(notes), footer];
}

/**
 * Without a byte-order mark, Excel reads a CSV file in the machine's own code page.
 * @param {string} csv
 */
function markedAsUnicode(csv) {
  return /\P{ASCII}/u.test(csv) ? `\uFEFF${csv}` : csv;
}

/**
 * @param {TransformedRowJson} row
 * @param {string} word
 * @param {number[]} noteNumbers
 */
function statusCell(row, word, noteNumbers) {
  const noun = noteNumbers.length > 1 ? "notes" : "note";
  const reference = element("small", {}, noteNumbers.length > 0 ? `${noun} ${noteNumbers.join(", ")}` : "");
  return cell(badge(isServed(row) ? "good" : "bad", word), " ", reference);
}

/** @param {TransformedRowJson} row */
function rowNotes({ outcome = {} }) {
  return [outcome.message, ...(outcome.notes ?? []).map(note => note.text)].filter(text => text !== undefined);
}

/**
 * @param {Transformed["answer"]} answer
 * @param {CoordinateSystemJson[]} systems
 */
function tableNotes({ notes = [] }, systems) {
  const meridians = systems
    .filter(({ frame, form }) => frame?.primeMeridianDeg && form !== "COORDINATE_FORM_PROJECTED")
    .map(({ frame }) => `Longitudes in ${frame?.id} count from ${readingText(frame?.primeMeridianDeg)}° east of Greenwich.`);
  return [...new Set([...notes.map(note => note.text ?? ""), ...meridians])];
}

/**
 * @param {string} title That of one of the answer's coordinates.
 * @param {CoordinateSystemJson} target
 */
function unitOf(title, { axes = [], heights, saved }) {
  if (title === "lat" || title === "lon") {
    return "°";
  }

  // Beside a national grid, a bare h would be taken for a height above the sea.
  if (title === "h" && !heights && !saved?.calibration) {
    return "m, ellipsoidal";
  }

  // A height in feet has that in its title.
  const unit = axes.find(axis => axis.name === title)?.unit ?? "metre";
  return /\W|_/.test(title) ? "" : unit.replace(/^metre$/, "m");
}

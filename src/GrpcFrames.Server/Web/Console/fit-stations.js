// The stations of a fit, each with a tick. The rows outlast a refit, so that the focus stays and a tick can be put back.

import { badge, byId, cell, element, numberCell, table } from "./dom.js";
import { millimetres } from "./figures.js";

/** @import { StationPairJson } from "contract" */

/**
 * @typedef {object} Station
 * @property {string} key The same in every fit of the same files.
 * @property {string} name
 * @property {StationPairJson} [pair]
 * @property {(number | undefined)[]} residualsM East, north and up. Undefined where it controls nothing.
 * @property {string[]} doubts
 */

/** @typedef {{ ticked: Station[], unticked: Station[] }} Ticks */

const COLUMNS = [
  { title: "station" },
  ...["east", "north", "up"].map(title => ({ title, unit: "mm", isNumber: true })),
  { title: "status" },
];

const holder = byId("stations", HTMLElement);

/** @type {{ station: Station, tick: HTMLInputElement, residuals: HTMLElement[], status: HTMLElement }[]} */
let rows = [];

/** @returns {Ticks} Both are empty before the first fit. */
export function tickedStations() {
  const ticked = rows.filter(row => row.tick.checked).map(row => row.station);
  const unticked = rows.filter(row => !row.tick.checked).map(row => row.station);

  // To the server, no pairs would mean all of them.
  if (ticked.length === 0 && unticked.length > 0) {
    throw new Error("No station is ticked.");
  }

  return { ticked, unticked };
}

/**
 * @param {Station[]} stations Those of the fit.
 * @param {() => void} onTick
 */
export function showStations(stations, onTick) {
  // Another model may use stations that the last one could not.
  const listed = new Set(rows.map(row => row.station.key));
  const added = stations.filter(station => !listed.has(station.key));
  if (added.length > 0) {
    addRows(added, onTick);
  }

  const fitted = new Map(stations.map(station => [station.key, station]));
  for (const { station: { key }, residuals, status } of rows) {
    const station = fitted.get(key);
    if (!station) {
      status.replaceChildren(badge("plain", "left out"));
      continue;
    }

    station.residualsM.forEach((metres, axis) =>
      residuals[axis].replaceChildren(metres === undefined ? "" : millimetres(metres)));
    const doubts = station.doubts.map(doubt => badge(doubt.endsWith("rejected") ? "bad" : "doubtful", doubt));
    status.replaceChildren(...doubts.length > 0 ? doubts : [badge("good", "used")]);
  }
}

export function clearResiduals() {
  rows.flatMap(row => [...row.residuals, row.status]).forEach(shown => shown.replaceChildren());
}

export function clearStations() {
  rows = [];
  holder.replaceChildren();
}

/**
 * @param {Station[]} stations
 * @param {() => void} onTick
 */
function addRows(stations, onTick) {
  rows = rows.concat(stations.map(station => ({
    station,
    tick: element("input", { type: "checkbox", checked: true, onchange: onTick }),
    residuals: [numberCell(), numberCell(), numberCell()],
    status: cell(),
  })));
  const cells = rows.map(({ station, tick, residuals, status }) =>
    [cell(element("label", { className: "choice" }, tick, station.name)), ...residuals, status]);
  holder.replaceChildren(table("Residuals", COLUMNS, cells));
}

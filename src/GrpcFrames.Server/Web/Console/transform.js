// The Transform view. Whatever it shows answers what the form holds: any change takes it away at once.

import { call } from "./api.js";
import { byId, input, say } from "./dom.js";
import { yearIn } from "./fields.js";
import { Latest } from "./latest.js";
import { controlMap } from "./map-controls.js";
import { bringIntoView, showPoints } from "./map.js";
import { isServed, resultTable, summaryOf } from "./result-table.js";
import { clearRoutes, findCandidates, markUsed, showRoutes } from "./routes.js";
import { sameCalls } from "./same-calls.js";
import { SystemSearch } from "./system-search.js";

/** @import { CoordinateSystemJson, TransformedRowJson } from "contract" */
/** @import { Place } from "./shapes.js" */
/** @typedef {Awaited<ReturnType<typeof transform>>} Transformed */

const TYPING_PAUSE_MS = 400;

// About 10 m, which is less than a pixel of the closest map.
const CLICK_DECIMALS = 4;

// The most that a request may have in one text.
const MAX_TEXT_BYTES = 65536;

const form = byId("transform-form", HTMLFormElement);
const points = byId("points", HTMLTextAreaElement);
const message = byId("transform-message", HTMLElement);
const result = byId("result", HTMLElement);
const calls = byId("calls", HTMLElement);
const latest = new Latest(message, clearResult);
const undoClick = byId("undo-click", HTMLButtonElement);
let typingTimer = 0;

// What the user last typed or pasted, which a stray tap on the map must not lose.
let ownText = "";

/** Transforms the points, each by its best route, and lists the candidates. */
export function refreshTransform() {
  discardAll();
  latest.run(
    async signal => {
      const transformed = await transform("", signal);
      return { transformed, candidates: await findCandidates(transformed, signal) };
    },
    ({ transformed, candidates }) => {
      showRoutes(candidates, routeId => latest.run(signal => transform(routeId, signal), showResult));
      showResult(transformed);
    });
}

/**
 * @param {string} routeId Empty for each point's best.
 * @param {AbortSignal} signal
 */
async function transform(routeId, signal) {
  const settings = { sourceCrs: crsIn("source"), targetCrs: crsIn("target"), epochYear: yearIn("epoch"), routeId };
  const text = points.value;
  if (new Blob([text]).size > MAX_TEXT_BYTES) {
    throw new Error("The page takes 64 KB of points. Paste them in parts, or give their file to grpcframes transform.");
  }

  const [source, target, answer] = await Promise.all([
    describe(settings.sourceCrs, signal),
    describe(settings.targetCrs, signal),
    text.trim() ? call("TransformService/TransformTable", { settings, text }, signal) : undefined,
  ]);
  return { settings, text, source, target, answer: answer ?? {} };
}

/** @param {"source" | "target"} id */
function crsIn(id) {
  const crs = input(id).value.trim();
  if (!crs) {
    throw new Error("Name both systems.");
  }

  return crs;
}

/**
 * @param {string} crs
 * @param {AbortSignal} signal
 */
async function describe(crs, signal) {
  return (await call("FrameService/DescribeSystem", { crs }, signal)).system ?? {};
}

/** @param {Transformed} transformed */
function showResult(transformed) {
  const rows = transformed.answer.rows ?? [];
  byId("source-hint", HTMLElement).textContent = hintOf(transformed.source);
  byId("target-hint", HTMLElement).textContent = hintOf(transformed.target);
  say(message, summaryOf(rows));
  markUsed(rows);
  showPoints(rows.filter(isServed).flatMap(placeOf), rows.filter(row => !isServed(row)).flatMap(placeOf));
  bringIntoView(rows.flatMap(placeOf));
  if (rows.length > 0) {
    result.replaceChildren(...resultTable(transformed));
    calls.replaceChildren(...sameCalls(transformed));
  }
}

function refreshIfBlank() {
  if (!message.textContent) {
    refreshTransform();
  }
}

function clearResult() {
  result.replaceChildren();
  calls.replaceChildren();
  showPoints([], []);
  markUsed([]);
}

function discardAll() {
  clearTimeout(typingTimer);
  latest.discard();
  clearRoutes();
}

/** @param {CoordinateSystemJson} system */
function hintOf({ name, form: coordinateForm, frame, area }) {
  // The field shows the code already.
  const title = coordinateForm ? name?.replace(/^EPSG:\d+ \((.*)\)$/, "$1") : frame?.name;
  return `${title} · ${area?.name ?? "World"}`;
}

/**
 * @param {TransformedRowJson} row
 * @returns {Place[]} One, or none.
 */
function placeOf({ place }) {
  return place ? [{ latitude: Number(place.latitudeDeg ?? 0), longitude: Number(place.longitudeDeg ?? 0) }] : [];
}

/**
 * The map is in WGS 84, so the server gives the place in the source's own datum, meridian, projection and unit.
 * @param {Place} place
 * @param {AbortSignal} signal
 * @returns {Promise<string>} A table of the one point.
 */
async function inSourceSystem({ latitude, longitude }, signal) {
  const settings = { sourceCrs: "WGS84", targetCrs: crsIn("source"), epochYear: yearIn("epoch") };
  const source = await describe(settings.targetCrs, signal);
  const isGeocentric = source.form === "COORDINATE_FORM_GEOCENTRIC";
  const clicked = `${latitude.toFixed(CLICK_DECIMALS)},${longitude.toFixed(CLICK_DECIMALS)}`;
  const text = isGeocentric ? `lat,lon,h\n${clicked},0` : `lat,lon\n${clicked}`;
  const answer = await call("TransformService/TransformTable", { settings, text }, signal);
  const { coordinateColumns = [], rows: [row] = [] } = answer;
  if (!isServed(row)) {
    throw new Error(`The place ${clicked} has no coordinates in ${settings.targetCrs}. ${row.outcome?.message}`);
  }

  const values = (row.cells ?? []).slice(0, coordinateColumns.length).map(value => value.replace(/(\.\d+?)0+$/, "$1"));
  const isInGrads = source.notes?.some(note => note.code === "ANGLES_IN_DEGREES");
  return `${isInGrads ? "lat (deg),lon (deg)" : coordinateColumns}\n${values}`;
}

controlMap(place => {
  discardAll();
  latest.run(signal => inSourceSystem(place, signal), text => {
    points.value = text;
    undoClick.hidden = !ownText.trim();
    refreshTransform();
  });
});

points.addEventListener("input", () => {
  ownText = points.value;
  undoClick.hidden = true;
});

undoClick.addEventListener("click", () => {
  points.value = ownText;
  undoClick.hidden = true;
  refreshTransform();
});

for (const id of ["source", "target"]) {
  new SystemSearch(input(id));
  input(id).addEventListener("input", () => byId(`${id}-hint`, HTMLElement).replaceChildren());
  input(id).addEventListener("change", refreshIfBlank);
  input(id).addEventListener("blur", refreshIfBlank);
}

form.addEventListener("input", event => {
  discardAll();

  // Half a system's name is often the name of another, so those wait until they are picked or left.
  if (event.target === points || event.target === input("epoch")) {
    typingTimer = setTimeout(refreshTransform, TYPING_PAUSE_MS);
  }
});

form.addEventListener("submit", event => {
  event.preventDefault();
  refreshTransform();
});

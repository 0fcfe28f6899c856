// Asks for either kind of fit, and gives both answers one shape.

import { call } from "./api.js";
import { byId, input } from "./dom.js";
import { ellipsoidIn, yearIn } from "./fields.js";
import { millimetres } from "./figures.js";
import { stationFile } from "./fit-files.js";

/** @import { CalibratedPointJson, ControlResidualJson, FittedStationJson, LeftOutStationJson } from "contract" */
/** @import { LocalOffsetJson, NoteJson, PositionScatterJson, SaveFitRequestJson } from "contract" */
/** @import { Side } from "./fit-files.js" */
/** @import { Station, Ticks } from "./fit-stations.js" */

/**
 * @typedef {object} Fit
 * @property {string} summary
 * @property {Station[]} stations
 * @property {string[]} notes
 * @property {string} reportHtml
 * @property {SaveFitRequestJson} toSave
 */

/** Both feet are exact by definition. */
const UNIT_METRES = new Map([["m", 1], ["ft", 0.3048], ["usft", 1200 / 3937]]);

/**
 * @param {Ticks} ticks
 * @param {AbortSignal} signal
 * @returns {Promise<Fit>}
 */
export async function fitHelmert({ ticked, unticked }, signal) {
  const source = await stationSource("first", ellipsoidIn("first-ellipsoid"));
  const target = await stationSource("second", ellipsoidIn("second-ellipsoid"));
  const answer = await call("FitService/FitHelmert", {
    source,
    target,
    pairing: { pairs: unticked.length > 0 ? ticked.map(station => station.pair ?? {}) : [] },
    model: { parameterCount: Number(byId("parameter-count", HTMLSelectElement).value) },
    outliers: { reject: input("reject").checked },
    wantReport: true,
  }, signal);

  const { fit = {}, transformation, sourceEllipsoid, targetEllipsoid } = answer;
  const stations = fit.stations ?? [];
  const stationNotes = stations.flatMap(station => [...station.source?.notes ?? [], ...station.target?.notes ?? []]);
  const when = answer.epochYear === undefined ? "" : ` at ${Number(answer.epochYear).toFixed(2)}`;
  return {
    summary: `${source.file.name} to ${target.file.name}${when}: ${fit.stationsUsed ?? 0} stations used, `
      + `rms ${rmsOf(fit.positionScatter)}.`,
    stations: stations.map(helmertStation),
    notes: [
      ...textsOf([...fit.notes ?? [], ...stationNotes]),
      ...leftOut(`Left out of ${source.file.name}`, labelsOf(answer.sourceLeftOut)),
      ...leftOut(`Left out of ${target.file.name}`, labelsOf(answer.targetLeftOut)),
    ],
    reportHtml: answer.reportHtml ?? "",
    toSave: { helmert: { transformation, sourceEllipsoid, targetEllipsoid } },
  };
}

/**
 * @param {Ticks} ticks
 * @param {AbortSignal} signal
 * @returns {Promise<Fit>}
 */
export async function calibrateSite({ unticked }, signal) {
  const excludedIds = unticked.map(station => station.name);
  const answer = await call("FitService/CalibrateSite", {
    gnss: await stationSource("first", undefined),
    control: { file: await stationFile("second") },
    unitM: UNIT_METRES.get(byId("site-unit", HTMLSelectElement).value),
    geoid: input("geoid").value.trim(),
    holdScale: input("hold-scale").checked,
    outliers: { reject: input("reject").checked },
    excludedIds,
    wantReport: true,
  }, signal);

  const { points = [], calibration, citation } = answer;
  const heights = answer.heightScatter ? `, and ${rmsOf(answer.heightScatter)} in height` : "";
  return {
    summary: `${points.length} points compared: rms ${rmsOf(answer.positionScatter)} in plan${heights}.`,
    stations: points.map(siteStation),
    notes: [
      ...textsOf(answer.notes ?? []),
      ...leftOut("With no control", (answer.gnssOnlyIds ?? []).filter(id => !excludedIds.includes(id))),
      ...leftOut("With no GNSS position", answer.controlOnlyIds ?? []),
    ],
    reportHtml: answer.reportHtml ?? "",
    toSave: { site: { calibration, citation } },
  };
}

/**
 * @param {Side} side
 * @param {ReturnType<typeof ellipsoidIn>} ellipsoid
 */
async function stationSource(side, ellipsoid) {
  const defaults = { frame: input(`${side}-frame`).value.trim(), epochYear: yearIn(`${side}-epoch`), ellipsoid };
  return { file: await stationFile(side), defaults };
}

/**
 * @param {FittedStationJson} station
 * @returns {Station}
 */
function helmertStation({ source, target, position, horizontalOnly, rejectionOrder, suspect }) {
  const pair = { source: source?.station, target: target?.station };
  const [east, north, up] = componentsOf(position?.value);
  return {
    key: JSON.stringify(pair),
    name: pair.source?.label ?? "",
    pair,
    residualsM: [east, north, horizontalOnly ? undefined : up],
    doubts: doubtsOf({ rejectionOrder, suspect }),
  };
}

/**
 * @param {CalibratedPointJson} point
 * @returns {Station}
 */
function siteStation({ id = "", position, height }) {
  const [east, north] = position ? componentsOf(position.residual?.value) : [];
  const [, , up] = height ? componentsOf(height.residual?.value) : [];
  const doubts = [...doubtsOf(position ?? {}), ...doubtsOf(height ?? {}).map(doubt => `height ${doubt}`)];
  return { key: id, name: id, residualsM: [east, north, up], doubts };
}

/** @param {LocalOffsetJson} [offset] */
function componentsOf({ eastM = 0, northM = 0, upM = 0 } = {}) {
  return [eastM, northM, upM].map(Number);
}

/** @param {ControlResidualJson} findings */
function doubtsOf({ rejectionOrder, suspect, exceedsTolerance }) {
  if (rejectionOrder) {
    return ["rejected"];
  }

  return [...suspect ? ["suspect"] : [], ...exceedsTolerance ? ["over tolerance"] : []];
}

/** @param {PositionScatterJson} [scatter] */
function rmsOf({ rmsM } = {}) {
  return rmsM === undefined ? "unknown" : `${millimetres(rmsM)} mm`;
}

/** @param {NoteJson[]} notes */
function textsOf(notes) {
  return [...new Set(notes.map(note => note.text ?? ""))];
}

/** @param {LeftOutStationJson[]} [stations] */
function labelsOf(stations = []) {
  return stations.map(({ station }) => station?.label ?? "");
}

/**
 * @param {string} title
 * @param {string[]} names
 */
function leftOut(title, names) {
  const MAX_NAMES = 10;
  const others = names.length > MAX_NAMES ? `, and ${names.length - MAX_NAMES} more` : "";
  return names.length > 0 ? [`${title}: ${names.slice(0, MAX_NAMES).join(", ")}${others}.`] : [];
}

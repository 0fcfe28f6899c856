// Lists the candidate routes, and draws their areas.

import { call } from "./api.js";
import { badge, byId, element } from "./dom.js";
import { accuracyText } from "./figures.js";
import { showAreas } from "./map.js";
import { epochOf } from "./read-points.js";
import { commonBoxes } from "./shapes.js";

/** @import { RouteJson, RouteStepJson, TransformedRowJson } from "contract" */
/** @import { Box } from "./shapes.js" */
/** @import { Transformed } from "./transform.js" */
/** @typedef {{ route: RouteJson, boxes: Box[] }} Candidate */

// As many as there are colours. A route that a point took is listed whatever the count.
const MAX_ROUTES = 5;

const list = byId("routes", HTMLElement);

/** @type {(Candidate & { colour: string, usedMark: HTMLElement })[]} */
let shown = [];

/**
 * The routes that points took, then those that hold at the first point, or with no point the best of all.
 * @param {Transformed} transformed
 * @param {AbortSignal} signal
 * @returns {Promise<{ candidates: Candidate[], caption: string }>}
 */
export async function findCandidates({ settings, answer: { rows = [], routes = [] } }, signal) {
  const first = rows.find(row => row.place) ?? {};
  const { sourceCrs, targetCrs } = settings;
  const request = { sourceCrs, targetCrs, epochYear: epochOf(first) ?? settings.epochYear, pageSize: MAX_ROUTES };
  const find = (/** @type {TransformedRowJson["place"]} */ at) =>
    call("TransformService/FindRoutes", { ...request, at }, signal);
  try {
    const here = await find(first.place);
    const found = here.routes ? here : await find(undefined);
    const taken = routes.filter(route => rows.some(row => row.outcome?.routeId === route.id));
    const distinct = new Map([...found.routes ?? [], ...taken].map(route => [route.id, route]));
    const candidates = [...distinct.values()].map(async route => ({ route, boxes: await areaOf(route, signal) }));
    const scope = first.place && here.routes ? "At the first point" : "Anywhere";
    const caption = `${scope}, best first.${found.nextPageToken ? " There are more." : ""}`;
    return { candidates: await Promise.all(candidates), caption };
  } catch (failure) {
    return { candidates: [], caption: failure instanceof Error ? failure.message : "" };
  }
}

/**
 * A route holds where all its steps do.
 * @param {RouteJson} route
 * @param {AbortSignal} signal
 */
async function areaOf({ steps = [] }, signal) {
  if (steps.length === 0) {
    return [];
  }

  const entries = steps.map(step => call("FrameService/GetTransformation", { id: step.transformationId }, signal));
  try {
    return commonBoxes((await Promise.all(entries)).map(entry => entry.transformation?.area));
  } catch {
    // A step that a system's own definition brings is not in the catalogue, so its area cannot be drawn.
    return [];
  }
}

/**
 * @param {{ candidates: Candidate[], caption: string }} found
 * @param {(routeId: string) => void} onPin Has the empty id for each point's best route.
 */
export function showRoutes({ candidates, caption }, onPin) {
  const option = (/** @type {string} */ id, /** @type {HTMLElement} */ words) => element(
    "label",
    { className: "route" },
    element("input", { type: "radio", name: "route", value: id, checked: id === "", onchange: () => onPin(id) }),
    words);

  shown = candidates.map((candidate, index) =>
    ({ ...candidate, colour: `colour-${index % MAX_ROUTES}`, usedMark: badge("good", "used") }));
  list.replaceChildren(
    element("small", {}, caption),
    option("", element("span", {}, "The best for each point")),
    ...shown.map(({ route, colour, usedMark }) => option(route.id ?? "", describe(route, colour, usedMark))));
}

export function clearRoutes() {
  shown = [];
  list.replaceChildren();
  showAreas([]);
}

/** @param {TransformedRowJson[]} rows */
export function markUsed(rows) {
  const used = new Set(rows.map(row => row.outcome?.routeId));
  shown.forEach(({ route, usedMark }) => usedMark.toggleAttribute("hidden", !used.has(route.id)));
  showAreas(shown.map(({ route, boxes, colour }) => ({ boxes, className: used.has(route.id) ? `${colour} used` : colour })));
}

/**
 * @param {RouteJson} route
 * @param {string} colour
 * @param {HTMLElement} usedMark
 */
function describe({ id, steps = [], accuracyM, needsEpoch, missingGrids = [] }, colour, usedMark) {
  const areas = [...new Set(steps.map(step => step.areaName || "World"))].join("; ");
  const needs = [...needsEpoch ? ["an epoch"] : [], ...missingGrids];
  return element(
    "span",
    { className: `legend ${colour}` },
    element("b", {}, accuracyText(accuracyM)), " ", nameOf(steps), " ", usedMark,
    element("small", {}, [areas, id].filter(Boolean).join(" · ")),
    element("small", { className: "needs" }, needs.length > 0 ? `Needs ${needs.join(", ")}` : ""));
}

/** @param {RouteStepJson[]} steps */
function nameOf(steps) {
  if (steps.length > 1) {
    return `Through ${steps.slice(1).map(step => step.sourceFrame).join(", ")}`;
  }

  return steps[0]?.name ?? "Within one frame";
}

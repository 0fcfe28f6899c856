// A plain chart of the world, with true shapes along its middle parallel. It shows where things are, and measures nothing.

import { byId } from "./dom.js";
import { boxPath, dotPath, graticulePath, landPath, nearest } from "./shapes.js";

/** @import { Box, Place } from "./shapes.js" */

// From the map's top to its bottom. Any closer, and the coastlines would be all corners.
const MIN_SPAN_DEG = 1;
const MAX_SPAN_DEG = 180;
const FIRST_SPAN_DEG = 28;

// Meridians are drawn no closer than at 70 degrees of latitude.
const MIN_PARALLEL_SCALE = 0.34;

const svg = byId("map", SVGSVGElement);
const land = addPath(svg, "land");
const graticule = addPath(svg, "graticule");
const areas = svg.appendChild(document.createElementNS(svg.namespaceURI, "g"));
const halos = addPath(svg, "halos");
const servedDots = addPath(svg, "dots");
const failedDots = addPath(svg, "dots failed");

/** @type {Place} */
let centre = { latitude: 20, longitude: 0 };
let spanDeg = MAX_SPAN_DEG;

/**
 * @param {Element} parent
 * @param {string} className
 */
function addPath(parent, className) {
  const path = parent.appendChild(document.createElementNS(svg.namespaceURI, "path"));
  path.setAttribute("class", className);
  return path;
}

/**
 * @param {number} value
 * @param {number} min
 * @param {number} max
 */
function clamp(value, min, max) {
  return Math.min(Math.max(value, min), max);
}

/** The degrees of longitude from the map's left to its right. */
function widthDeg() {
  const parallelScale = Math.max(Math.cos(centre.latitude * Math.PI / 180), MIN_PARALLEL_SCALE);
  const { width, height } = svg.getBoundingClientRect();
  return Math.min(spanDeg * (width / height || 1) / parallelScale, 540);
}

function draw() {
  const width = widthDeg();
  svg.setAttribute("viewBox", `${centre.longitude - width / 2} ${-centre.latitude - spanDeg / 2} ${width} ${spanDeg}`);
  graticule.setAttribute("d", graticulePath([30, 10, 5].find(step => spanDeg > 3 * step) ?? 1));

  const latitude = `${Math.abs(centre.latitude).toFixed(2)}° ${centre.latitude < 0 ? "S" : "N"}`;
  const longitude = `${Math.abs(centre.longitude).toFixed(2)}° ${centre.longitude < 0 ? "W" : "E"}`;
  byId("map-centre", HTMLOutputElement).value = `Centre ${latitude}, ${longitude}`;
}

/**
 * @param {number} right From the map's centre, as a share of its width.
 * @param {number} down As a share of its height.
 * @returns {Place} Its latitude is beyond 90 degrees off the chart.
 */
export function placeAt(right, down) {
  return { latitude: centre.latitude - down * spanDeg, longitude: nearest(centre.longitude + right * widthDeg(), 0) };
}

/** @param {Place} place */
export function centreOn({ latitude, longitude }) {
  centre = { latitude: clamp(latitude, -90, 90), longitude: nearest(longitude, 0) };
  draw();
}

/** @param {number} factor Over 1 comes closer. */
export function zoom(factor) {
  spanDeg = clamp(spanDeg / factor, MIN_SPAN_DEG, MAX_SPAN_DEG);
  draw();
}

/**
 * Moves the map only if it shows the whole world, or lacks one of the places.
 * @param {Place[]} places
 */
export function bringIntoView(places) {
  const isInView = (/** @type {Place} */ { latitude, longitude }) => Math.abs(latitude - centre.latitude) < spanDeg / 2
    && Math.abs(nearest(longitude - centre.longitude, 0)) < widthDeg() / 2;
  if (places.length === 0 || (spanDeg < MAX_SPAN_DEG && places.every(isInView))) {
    return;
  }

  const middle = (/** @type {number[]} */ values) => (Math.min(...values) + Math.max(...values)) / 2;
  spanDeg = FIRST_SPAN_DEG;
  centreOn({
    latitude: middle(places.map(place => place.latitude)),
    longitude: middle(places.map(place => nearest(place.longitude, places[0].longitude))),
  });
  while (spanDeg < MAX_SPAN_DEG && !places.every(isInView)) {
    zoom(1 / 2);
  }
}

/**
 * @param {Place[]} served
 * @param {Place[]} failed
 */
export function showPoints(served, failed) {
  halos.setAttribute("d", dotPath([...served, ...failed]));
  servedDots.setAttribute("d", dotPath(served));
  failedDots.setAttribute("d", dotPath(failed));
}

/** @param {{ boxes: Box[], className: string }[]} shown The first is drawn on top. */
export function showAreas(shown) {
  areas.replaceChildren();
  for (const { boxes, className } of shown.toReversed()) {
    addPath(areas, `area ${className}`).setAttribute("d", boxPath(boxes));
  }
}

new ResizeObserver(draw).observe(svg);
fetch("coastlines.txt").then(response => response.text()).then(text => land.setAttribute("d", landPath(text)));

// SVG paths in degrees: x is the longitude from Greenwich, and y is the latitude negated.

/** @import { AreaJson } from "contract" */
/** @typedef {{ latitude: number, longitude: number }} Place */
/** @typedef {{ south: number, north: number, west: number, east: number }} Box Its east may lie beyond 180. */

/** The world is drawn three times side by side, so that nothing ends at 180 degrees. */
const TURNS = [-360, 0, 360];

/** @type {Box} */
const WORLD = { south: -90, north: 90, west: -180, east: 180 };

/**
 * The same meridian, within 180 degrees of another.
 * @param {number} longitude
 * @param {number} other
 */
export function nearest(longitude, other) {
  return longitude - 360 * Math.round((longitude - other) / 360);
}

/**
 * The boxes that lie in all of some areas.
 * @param {(AreaJson | undefined)[]} areas An absent one is the whole world.
 */
export function commonBoxes(areas) {
  const [first = [WORLD], ...others] = areas.flatMap(area => area?.boxes ? [boxesOf(area)] : []);
  return others.reduce((kept, boxes) => kept.flatMap(one => boxes.flatMap(other => overlaps(one, other))), first);
}

/**
 * @param {AreaJson} area
 * @returns {Box[]}
 */
function boxesOf({ boxes = [] }) {
  return boxes.map(({ southDeg = 0, northDeg = 0, westDeg = 0, eastDeg = 0 }) => {
    const west = Number(westDeg);
    const east = Number(eastDeg);
    return { south: Number(southDeg), north: Number(northDeg), west, east: west > east ? east + 360 : east };
  });
}

/**
 * @param {Box} one
 * @param {Box} other
 */
function overlaps(one, other) {
  const south = Math.max(one.south, other.south);
  const north = Math.min(one.north, other.north);
  const boxes = TURNS.map(turn =>
    ({ south, north, west: Math.max(one.west, other.west + turn), east: Math.min(one.east, other.east + turn) }));
  return boxes.filter(box => box.south < box.north && box.west < box.east);
}

/** @param {Box[]} boxes */
export function boxPath(boxes) {
  const outlines = boxes.flatMap(({ south, north, west, east }) => east - west >= 360
    ? [`M-540,${-north}H540V${-south}H-540Z`]
    : TURNS.map(turn => `M${west + turn},${-north}H${east + turn}V${-south}H${west + turn}Z`));
  return outlines.join("");
}

/**
 * Lines of no length, which round caps make dots.
 * @param {Place[]} places
 */
export function dotPath(places) {
  return places.flatMap(({ latitude, longitude }) => TURNS.map(turn => `M${longitude + turn},${-latitude}h0`)).join("");
}

/** @param {number} step Degrees between lines. */
export function graticulePath(step) {
  const lines = [];
  for (let degrees = -540; degrees <= 540; degrees += step) {
    lines.push(`M${degrees},-90V90`, Math.abs(degrees) <= 90 ? `M-540,${degrees}H540` : "");
  }

  return lines.join("");
}

/** @param {string} coastlines One coast a line, as tools/generate_coastlines.py writes them. */
export function landPath(coastlines) {
  const coasts = coastlines.split("\n").filter(line => line && !line.startsWith("#")).map(unbrokenCoast);
  const outlines = coasts.flatMap(coast => TURNS.map(turn => coast.map(([x, y]) => `${x + turn},${-y}`).join(" ")));
  return outlines.map(outline => `M${outline}Z`).join("");
}

/** @param {string} line */
function unbrokenCoast(line) {
  const coast = line.split(" ").map(pair => pair.split(",").map(Number));
  for (let i = 1; i < coast.length; i++) {
    coast[i][0] = nearest(coast[i][0], coast[i - 1][0]);
  }

  // Antarctica's goes round the globe, and is closed through the pole.
  const [start] = coast[0];
  const [end] = coast[coast.length - 1];
  return Math.abs(end - start) > 180 ? [...coast, [end, -90], [start, -90]] : coast;
}

// Moves the map, and picks places on it, by mouse, finger and keyboard.

import { byId } from "./dom.js";
import { centreOn, placeAt, zoom } from "./map.js";

/** @import { Place } from "./shapes.js" */

// A press that moves less than this is a click.
const MAX_CLICK_PIXELS = 6;

// Of the map's size, for one press of an arrow key.
const KEY_STEP = 0.05;

const svg = byId("map", SVGSVGElement);

/** @param {(place: Place) => void} onPick */
export function controlMap(onPick) {
  const pick = (/** @type {Place} */ place) => {
    if (Math.abs(place.latitude) <= 90) {
      onPick(place);
    }
  };
  followKeys(pick);
  followPointers(pick);
  byId("zoom-in", HTMLElement).addEventListener("click", () => zoom(2));
  byId("zoom-out", HTMLElement).addEventListener("click", () => zoom(1 / 2));
}

/** @param {(place: Place) => void} pick */
function followKeys(pick) {
  const actions = new Map([
    ["ArrowLeft", () => centreOn(placeAt(-KEY_STEP, 0))],
    ["ArrowRight", () => centreOn(placeAt(KEY_STEP, 0))],
    ["ArrowUp", () => centreOn(placeAt(0, -KEY_STEP))],
    ["ArrowDown", () => centreOn(placeAt(0, KEY_STEP))],
    ["+", () => zoom(2)],
    ["=", () => zoom(2)],
    ["-", () => zoom(1 / 2)],
    ["Enter", () => pick(placeAt(0, 0))],
  ]);
  svg.addEventListener("keydown", event => {
    const action = actions.get(event.key);
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  });
}

/** @param {(place: Place) => void} pick */
function followPointers(pick) {
  /** @type {Map<number, PointerEvent>} The last event of each pointer that is down. */
  const pressed = new Map();
  let movedPixels = 0;

  svg.addEventListener("pointerdown", event => {
    // A second finger makes a pinch, and never a click.
    movedPixels = pressed.size === 0 ? 0 : Infinity;
    pressed.set(event.pointerId, event);
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("lostpointercapture", event => pressed.delete(event.pointerId));

  svg.addEventListener("pointermove", event => {
    const last = pressed.get(event.pointerId);
    if (!last) {
      return;
    }

    const other = [...pressed.values()].find(pointer => pointer !== last);
    pressed.set(event.pointerId, event);
    movedPixels += pixelsBetween(event, last);
    if (other) {
      zoom(pixelsBetween(event, other) / pixelsBetween(last, other) || 1);
    } else {
      const { width, height } = svg.getBoundingClientRect();
      centreOn(placeAt((last.x - event.x) / width, (last.y - event.y) / height));
    }
  });

  svg.addEventListener("pointerup", event => {
    const { x, y, width, height } = svg.getBoundingClientRect();
    if (event.button === 0 && pressed.has(event.pointerId) && movedPixels < MAX_CLICK_PIXELS) {
      pick(placeAt((event.x - x) / width - 1 / 2, (event.y - y) / height - 1 / 2));
    }
  });
}

/**
 * @param {PointerEvent} one
 * @param {PointerEvent} other
 */
function pixelsBetween(one, other) {
  return Math.hypot(one.x - other.x, one.y - other.y);
}

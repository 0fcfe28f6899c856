// Reads the few numbers that are settings. Coordinates are read by the server alone.

import { input } from "./dom.js";

/**
 * @param {string} id
 * @returns {number | undefined} Undefined if the field is empty.
 */
export function yearIn(id) {
  const text = input(id).value.trim();
  if (text && !/^\d{4}(\.\d+)?$/.test(text)) {
    throw new Error(`The epoch "${text}" is not a decimal year, such as 2024.5.`);
  }

  return text ? Number(text) : undefined;
}

/** @param {string} id */
export function ellipsoidIn(id) {
  const text = input(id).value.trim();
  const figures = /^(\d+(?:\.\d+)?)\s*,\s*(\d+(?:\.\d+)?)$/.exec(text);
  if (text && !figures) {
    throw new Error(`The ellipsoid "${text}" is not two numbers, such as 6377397.155, 299.1528128.`);
  }

  return figures ? { semiMajorAxisM: Number(figures[1]), inverseFlattening: Number(figures[2]) } : undefined;
}

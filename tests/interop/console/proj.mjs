// Expected values, from PROJ's own programs.

import { execFileSync } from "node:child_process";

/** A tenth of a millimetre, in degrees. */
export const DEGREE_TOLERANCE = 1e-9;

function numbersFrom(program, words, values) {
  const output = execFileSync(program, words, { input: `${values.join(" ")}\n`, encoding: "utf8" });
  return output.trim().split(/\s+/).map(Number);
}

/** Coordinates go in and come out in the order of EPSG's axes. */
export function cs2cs(source, target, values) {
  return numbersFrom("cs2cs", ["-d", "11", source, target], values);
}

/** By an operation's code or pipeline, which may follow -I for its inverse. */
export function cct(operation, values) {
  return numbersFrom("cct", ["-d", "11", ...operation.split(" ")], values);
}

export function metresBetween([latitude, longitude], [otherLatitude, otherLongitude]) {
  return numbersFrom("geod", ["+ellps=GRS80", "-I", "-F", "%.5f"], [latitude, longitude, otherLatitude, otherLongitude])[2];
}

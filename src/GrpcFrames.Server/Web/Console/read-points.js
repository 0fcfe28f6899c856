/** @import { TransformedRowJson } from "contract" */

/** The Python client's name for each column of the contract's Points. */
const NAMES = new Map([
  ["latitudeDeg", "lat"],
  ["longitudeDeg", "lon"],
  ["xM", "x"],
  ["yM", "y"],
  ["zM", "z"],
  ["eastingCrsUnits", "easting"],
  ["westingCrsUnits", "westing"],
  ["northingCrsUnits", "northing"],
  ["southingCrsUnits", "southing"],
  ["heightM", "h"],
  ["heightCrsUnits", "height_crs_units"],
  ["depthM", "depth"],
  ["depthCrsUnits", "depth_crs_units"],
]);

/**
 * The coordinates of a row, as the server read them. An empty cell is left out.
 * @param {TransformedRowJson} row
 * @returns {[name: string, value: number][]}
 */
export function coordinatesOf({ sourcePoint: point }) {
  const columns = new Map(Object.entries({ ...point?.geodetic, ...point?.geocentric, ...point?.projected }));
  return [...NAMES].flatMap(([field, name]) => {
    const value = Number(columns.get(field)?.[0]);
    return Number.isFinite(value) ? [[name, value]] : [];
  });
}

/**
 * @param {TransformedRowJson} row
 * @returns {number | undefined} The row's own epoch, if it has one.
 */
export function epochOf({ sourcePoint }) {
  const year = Number(sourcePoint?.epochYear?.[0]);
  return Number.isFinite(year) ? year : undefined;
}

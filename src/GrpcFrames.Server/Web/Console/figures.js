// Figures for people. No coordinate passes through here.

const SHORT = new Intl.NumberFormat("en", { maximumSignificantDigits: 3, useGrouping: false });

/** @param {number | string | undefined} metres */
export function accuracyText(metres) {
  return metres === undefined ? "Not stated" : `${SHORT.format(Number(metres))}\u00A0m`;
}

/** @param {number | string} metres */
export function millimetres(metres) {
  return (1000 * Number(metres)).toFixed(1).replace(/^-0\.0$/, "0.0");
}

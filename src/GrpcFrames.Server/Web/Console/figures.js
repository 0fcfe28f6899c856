// Figures for people. No answer's coordinate passes through here.

const SHORT = new Intl.NumberFormat("en", { maximumSignificantDigits: 3, useGrouping: false });

/** @param {number | string | undefined} metres */
export function accuracyText(metres) {
  return metres === undefined ? "Not stated" : `${SHORT.format(Number(metres))}\u00A0m`;
}

/**
 * Without the noise that a change of unit leaves in the last digits.
 * @param {number | string | undefined} value
 */
export function readingText(value) {
  return String(Number(Number(value).toPrecision(12)));
}

/** @param {number | string} metres */
export function millimetres(metres) {
  return (1000 * Number(metres)).toFixed(1).replace(/^-0\.0$/, "0.0");
}

// Writes the call that is on show for a POSIX shell and for Python.

import { element } from "./dom.js";
import { coordinatesOf, epochOf } from "./read-points.js";

/** @import { TransformedRowJson } from "contract" */
/** @import { Transformed } from "./transform.js" */

/** @param {Transformed} transformed */
export function sameCalls(transformed) {
  return [listing("Command line", commandLine(transformed)), listing("Python", python(transformed))];
}

/**
 * @param {string} title
 * @param {string} code
 */
function listing(title, code) {
  const text = element("pre", { tabIndex: 0, role: "group", ariaLabel: title }, code);
  const copy = element("button", { type: "button", className: "quiet", ariaLive: "polite" }, "Copy");
  copy.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(code);
      copy.textContent = "Copied";
    } catch {
      // Only a page from loopback or over TLS has a clipboard.
      getSelection()?.selectAllChildren(text);
      copy.textContent = "Selected";
    }
  });
  return element("div", {}, element("div", { className: "heading" }, element("h3", {}, title), copy), text);
}

/**
 * The text goes as it was typed, since the command reads it as the server did.
 * @param {Transformed} transformed
 */
function commandLine({ settings, text, answer }) {
  const words = ["grpcframes", "transform", "--from", settings.sourceCrs, "--to", settings.targetCrs];
  if (settings.epochYear !== undefined) {
    words.push("--epoch", String(settings.epochYear));
  }

  if (settings.routeId) {
    words.push("--route", settings.routeId);
  }

  const command = words.map(shellWord).join(" ");
  const lines = text.replace(/\n+$/, "").split("\n");
  if (answer.assumedColumns) {
    const points = lines.filter(line => line.trim()).map(line => `  --point ${shellWord(line)}`);
    return [command, ...points].join(" \\\n");
  }

  let end = "END";
  while (lines.includes(end)) {
    end += "_";
  }

  return [`${command} <<'${end}'`, ...lines, end].join("\n");
}

/** @param {string} word */
function shellWord(word) {
  return /^[\w.,:/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * Python takes numbers, so the points go as the server read them.
 * @param {Transformed} transformed
 */
function python(transformed) {
  const { settings, answer: { rows = [] } } = transformed;
  const points = rows.map(row => argumentsOf(row, settings.epochYear)).filter(point => point.size > 0);
  if (points.length === 0) {
    return "# No row could be read.";
  }

  const names = [...new Set(points.flatMap(point => [...point.keys()]))];
  const columns = names.map(name => {
    const values = points.map(point => point.get(name) ?? (name === "velocity" ? "[None, None, None]" : "None"));
    return points.length === 1 ? `${name}=${values[0]}` : `${name}=[${values.join(", ")}]`;
  });

  // A string of JSON is a string of Python.
  const systems = `source=${JSON.stringify(settings.sourceCrs)}, target=${JSON.stringify(settings.targetCrs)}`;
  const route = settings.routeId ? [`route_id=${JSON.stringify(settings.routeId)}`] : [];
  const hasHeights = names.some(name => /^(z|h|depth)/.test(name));
  const printed = [...resultNames(transformed, hasHeights), "status"].map(name => `result.${name}`).join(", ");
  return [
    "import grpcframes",
    "",
    ...points.length < rows.length ? ["# Rows that could not be read are left out."] : [],
    "result = grpcframes.transform(",
    `    ${[systems, ...route, ...points.length === 1 ? [columns.join(", ")] : columns].join(",\n    ")})`,
    points.length === 1 ? `print(${printed})` : `for row in zip(${printed}):\n    print(*row)`,
  ].join("\n");
}

/**
 * @param {TransformedRowJson} row
 * @param {number | undefined} defaultYear
 * @returns {Map<string, string>} Empty for a row that was not read.
 */
function argumentsOf(row, defaultYear) {
  const values = new Map(coordinatesOf(row).map(([name, value]) => [name, String(value)]));
  const year = epochOf(row) ?? defaultYear;
  if (values.size > 0 && year !== undefined) {
    values.set("epoch", String(year));
  }

  const { xMPerYr = [], yMPerYr = [], zMPerYr = [] } = row.sourcePoint?.velocity ?? {};
  const velocity = [...xMPerYr, ...yMPerYr, ...zMPerYr].map(Number);
  if (velocity.length > 0) {
    values.set("velocity", `[${velocity.map(value => Number.isFinite(value) ? value : "None").join(", ")}]`);
  }

  return values;
}

/**
 * @param {Transformed} transformed
 * @param {boolean} hasHeights A column of heights may have none.
 */
function resultNames({ answer: { coordinateColumns = [] }, target }, hasHeights) {
  const verticalName = (target.heights?.fieldName ?? "height_m").replace("height_m", "h").replace("depth_m", "depth");
  const names = coordinateColumns.slice(0, 2);
  if (coordinateColumns[2] === "z") {
    names.push("z");
  } else if (hasHeights) {
    names.push(verticalName);
  }

  return target.automaticZone ? [...names, "zone"] : names;
}

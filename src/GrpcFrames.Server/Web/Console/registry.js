// The Registry view: what is saved, and which grid files the server has.

import { allPages, call } from "./api.js";
import { byId, cell, element, noteList, say, table } from "./dom.js";
import { accuracyText } from "./figures.js";
import { Latest } from "./latest.js";

/** @typedef {{ title: string, columns: string[], rows: unknown[][] }} Listing An absent value is an empty cell. */

const holder = byId("registry", HTMLElement);
const message = byId("registry-message", HTMLElement);
const latest = new Latest(message, () => holder.replaceChildren());

export function refreshRegistry() {
  latest.run(readRegistry, ({ saved, grids, damage }) => {
    const count = saved.reduce((sum, listing) => sum + listing.rows.length, 0);
    const summary = `Saved entries: ${count}. Grid files: ${grids.rows.length}.`;
    say(message, damage.length > 0 ? new Error(`${summary} Entries that cannot be used: ${damage.length}.`) : summary);
    holder.replaceChildren(noteList(damage), ...[...saved, grids].map(card));
  });
}

/** @param {AbortSignal} signal */
async function readRegistry(signal) {
  const savedOnly = true;
  const [transformations, frames, systems, models, sets, grids] = await Promise.all([
    allPages(page => call("FrameService/ListTransformations", { ...page, savedOnly }, signal)),
    allPages(page => call("FrameService/ListFrames", { ...page, savedOnly }, signal)),
    allPages(page => call("FrameService/ListSystems", { ...page, savedOnly }, signal)),
    allPages(page => call("FrameService/ListHeightModels", { ...page, savedOnly }, signal)),
    allPages(page => call("StationService/ListStationSets", page, signal)),
    allPages(page => call("TransformService/ListGrids", page, signal)),
  ]);

  /** @type {Listing[]} */
  const saved = [
    {
      title: "Transformations",
      columns: ["id", "from", "to", "accuracy", "area", "origin"],
      rows: transformations.flatMap(page => page.transformations ?? []).map(entry => [
        entry.id,
        entry.sourceFrame,
        entry.targetFrame,
        accuracyText(entry.accuracyM),
        entry.area?.name ?? "World",
        [entry.citation, entry.caveat].join(" "),
      ]),
    },
    {
      title: "Frames",
      columns: ["id", "name", "ellipsoid"],
      rows: frames.flatMap(page => page.frames ?? []).map(({ id, name, ellipsoid }) =>
        [id, name, `a ${ellipsoid?.semiMajorAxisM} m, 1/f ${ellipsoid?.inverseFlattening ?? 0}`]),
    },
    {
      title: "Coordinate systems",
      columns: ["id", "name", "definition"],
      rows: systems.flatMap(page => page.systems ?? []).map(({ crs, name, saved: entry }) =>
        [crs, name, entry?.definition ?? [entry?.citation, entry?.calibration?.caveat].join(" ")]),
    },
    {
      title: "Height models",
      columns: ["id", "frame", "accuracy", "grid"],
      rows: models.flatMap(page => page.heightModels ?? []).map(model =>
        [model.id, model.frame, accuracyText(model.accuracyM), model.files?.join(", ")]),
    },
    {
      title: "Station sets",
      columns: ["id", "frame", "epoch", "stations"],
      rows: sets.flatMap(page => page.sets ?? []).filter(set => !set.builtIn).map(set =>
        [set.id, set.frame, set.epochYear, set.pointCount ?? 0]),
    },
  ];

  const files = grids.flatMap(page => page.grids ?? []).map(({ name, sizeBytes = 0, usedBy }) =>
    [name, `${Math.ceil(Number(sizeBytes) / 1000).toLocaleString("en")}\u00A0kB`, usedBy?.join(", ")]);
  const damaged = [transformations, frames, systems, models, sets].flatMap(([first]) => first.damaged ?? []);
  return {
    saved,
    grids: { title: "Grids", columns: ["file", "size", "used by"], rows: files },
    damage: [...new Set(damaged.map(entry => entry.cause ?? ""))],
  };
}

/** @param {Listing} listing */
function card({ title, columns, rows }) {
  const heading = element("div", { className: "heading" }, element("h2", {}, title));
  heading.append(element("small", {}, rows.length > 0 ? String(rows.length) : "None"));
  const cells = rows.map(values => values.map(value => cell(String(value ?? ""))));
  const content = rows.length > 0 ? [table(title, columns.map(name => ({ title: name })), cells)] : [];
  return element("section", { className: "card" }, heading, ...content);
}

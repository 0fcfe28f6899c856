// The Fit view. What is saved is the fit on show: any change takes both away at once.

import { call } from "./api.js";
import { byId, downloadButton, element, input, noteList, say } from "./dom.js";
import { takeFiles } from "./fit-files.js";
import { calibrateSite, fitHelmert } from "./fit-requests.js";
import { clearResiduals, clearStations, showStations, tickedStations } from "./fit-stations.js";
import { Latest } from "./latest.js";
import { SystemSearch } from "./system-search.js";

/** @import { SaveFitResponseJson } from "contract" */
/** @import { Fit } from "./fit-requests.js" */

const form = byId("fit-form", HTMLFormElement);
const message = byId("fit-message", HTMLElement);
const notes = byId("fit-notes", HTMLElement);
const report = byId("report", HTMLElement);
const saveButton = byId("save", HTMLButtonElement);
const saveMessage = byId("save-message", HTMLElement);
const latest = new Latest(message, clearFit);

/** @type {Fit | undefined} */
let shown;

function refit() {
  const fit = input("is-site").checked ? calibrateSite : fitHelmert;
  latest.run(async signal => fit(tickedStations(), signal), showFit);
}

/** @param {Fit} fit */
function showFit(fit) {
  shown = fit;
  saveButton.disabled = false;
  say(message, fit.summary);
  showStations(fit.stations, refit);
  notes.replaceChildren(noteList(fit.notes));

  // The report is the server's page, in a frame that may run nothing and has no origin.
  const frame = element("iframe", { title: "Report" });
  frame.setAttribute("sandbox", "");
  frame.srcdoc = fit.reportHtml;
  const download = downloadButton("Download the report", "report.html", fit.reportHtml);
  report.replaceChildren(element("div", { className: "heading" }, element("h2", {}, "Report"), download), frame);
}

function clearFit() {
  shown = undefined;
  saveButton.disabled = true;
  say(saveMessage, "");
  clearResiduals();
  notes.replaceChildren();
  report.replaceChildren();
}

/** @param {Fit} fit */
async function save(fit) {
  say(saveMessage, "Saving…");
  try {
    const saved = await call("FitService/SaveFit", { id: input("save-id").value.trim(), ...fit.toSave });
    say(saveMessage, `${fit === shown ? "Saved" : "Saved the fit as it was before your change:"} ${savedText(saved)}`);
  } catch (failure) {
    say(saveMessage, failure);
  }
}

/** @param {SaveFitResponseJson} saved */
function savedText({ system, transformation, createdFrames = [], notes: warnings = [] }) {
  const entry = system
    ? `${system.id}, a coordinate system for points within ${system.calibration?.radiusM} m of its centre.`
    : `${transformation?.id}, from ${transformation?.sourceFrame} to ${transformation?.targetFrame}.`;
  const frames = createdFrames.map(frame => `Created the frame ${frame.id}.`);
  return [entry, ...frames, ...warnings.map(note => note.text)].join(" ");
}

new SystemSearch(input("first-frame"));
new SystemSearch(input("second-frame"));
takeFiles();
say(message, "Give two files of the same stations.");

// Other files, frames or epochs may pair other stations. Another model keeps the ticks.
byId("fit-inputs", HTMLElement).addEventListener("input", clearStations);
form.addEventListener("input", () => latest.discard());

form.addEventListener("submit", event => {
  event.preventDefault();
  refit();
});

byId("save-form", HTMLFormElement).addEventListener("submit", event => {
  event.preventDefault();
  if (shown) {
    save(shown);
  }
});

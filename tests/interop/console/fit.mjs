import assert from "node:assert/strict";
import { answered, assertNear, check, holdNext, openView, resultRows, rowsOf, screenshot, transform } from "./browser.mjs";
import { cct } from "./proj.mjs";
import { BESSEL, BLUNDER, fitOldDatum, GNSS, IMAGE, OLD, save, SCRIPT, SITE, TO_OLD_DATUM, TO_SITE } from "./stations.mjs";

/** Beside the blunder, which would move it by decimetres. */
const CHECK_POINT = [48.208, 11.599, 530];

const tick = (page, name) => page.getByRole("checkbox", { name, exact: true });
const report = page => page.frameLocator("#report iframe").locator("body");
const valuesOf = (page, ...ids) => Promise.all(ids.map(id => page.locator(`#${id}`).inputValue()));

async function drop(page, side, files) {
  const contents = files.map(({ name, buffer }) => ({ name, text: buffer.toString() }));
  const dataTransfer = await page.evaluateHandle(dropped => {
    const transfer = new DataTransfer();
    dropped.forEach(({ name, text }) => transfer.items.add(new File([text], name)));
    return transfer;
  }, contents);
  await page.locator(`#${side}-side .drop`).dispatchEvent("drop", { dataTransfer });
}

async function assertNoFit(page) {
  assert.equal(await page.locator("#report *, #fit-notes *, #stations .badge").count(), 0);
  assert.ok(await page.locator("#save").isDisabled());
}

check("a station is unticked, and the fit on show is the one that is saved", async page => {
  assert.match(await fitOldDatum(page), /7 stations used/);
  const rows = await rowsOf(page, "Residuals");
  assert.deepEqual(rows.filter(row => row.status === "suspect").map(row => row.station), [BLUNDER]);
  assert.deepEqual(rows.map(row => row.station).filter(name => name.startsWith("<")).sort(), [IMAGE, SCRIPT]);
  assert.ok((await report(page).innerText()).includes(SCRIPT));
  assert.equal(await report(page).locator("script, img").count(), 0);
  assert.equal(await report(page).evaluate(body => getComputedStyle(body).maxWidth), "1080px");
  await screenshot(page, "fit");

  // The fit without the wrong station is answered last.
  const slow = await holdNext(page, "FitHelmert");
  await tick(page, "Mill").uncheck();
  await slow.held;
  await assertNoFit(page);
  await tick(page, "Mill").check();
  await tick(page, BLUNDER).uncheck();
  assert.match(await answered(page, "fit"), /6 stations used, rms 0\.0 mm/);
  await slow.release();

  assert.ok((await save(page, SCRIPT)).includes(SCRIPT));
  assert.match(await save(page, "old-datum"), /^Saved old-datum, from Old to ETRS89/);
  await openView(page, "Transform");
  await transform(page, "ETRS89", "Old", CHECK_POINT.join(","));
  const [row] = await resultRows(page);
  const expected = cct(TO_OLD_DATUM, CHECK_POINT);
  assertNear([row.lat, row.lon], expected, 1e-8);
  assertNear([row.h], [expected[2]], 1e-3);
});

check("a change takes the fit away, and no tick means no fit", async page => {
  await fitOldDatum(page);
  await tick(page, BLUNDER).uncheck();
  await page.getByLabel("Parameters").selectOption("3");
  await assertNoFit(page);
  await page.getByRole("button", { name: "Fit" }).click();
  assert.match(await answered(page, "fit"), /6 stations used/);

  for (const box of await page.locator("#stations input").all()) {
    await box.uncheck();
  }

  assert.equal(await answered(page, "fit"), "No station is ticked.");
  await assertNoFit(page);
  await page.getByRole("button", { name: "Swap the sides" }).click();
  await page.getByRole("button", { name: "Fit" }).click();
  assert.ok((await answered(page, "fit")).startsWith(`${GNSS.name} to ${OLD.name}: 7 stations used`));
  assert.deepEqual(await valuesOf(page, "first-frame", "second-frame", "first-ellipsoid"), ["ETRS89", "Old", ""]);

  // What was said of one file holds for a new copy of it, and for no other.
  await drop(page, "second", [OLD]);
  assert.deepEqual(await valuesOf(page, "second-ellipsoid"), [BESSEL]);
  await drop(page, "second", [SITE]);
  assert.deepEqual(await valuesOf(page, "second-ellipsoid"), [""]);

  await drop(page, "first", [{ name: "notes.txt", buffer: Buffer.from("No stations here.") }]);
  await assertNoFit(page);
  await page.getByRole("button", { name: "Fit" }).click();
  assert.match(await answered(page, "fit"), /notes\.txt/);
});

check("a site is calibrated from two dropped files", async page => {
  await openView(page, "Fit");
  await page.getByLabel("Calibrate a site").check();
  await drop(page, "first", [GNSS, SITE]);
  await page.locator("#first-frame").fill("ETRS89");
  await page.locator("#first-frame").press("Enter");
  await answered(page, "fit");
  assert.match((await rowsOf(page, "Residuals")).find(row => row.station === BLUNDER).status, /suspect/);

  await tick(page, BLUNDER).uncheck();
  assert.match(await answered(page, "fit"), /6 points compared/);
  assert.match(await report(page).innerText(), /left out on request: .Quarry/);
  assert.match(await save(page, "quay"), /^Saved quay, a coordinate system/);
  await screenshot(page, "calibrate");

  await openView(page, "Transform");
  await transform(page, "ETRS89", "quay", CHECK_POINT.join(","));
  const [row] = await resultRows(page);
  assertNear([row.easting, row.northing, row.h], cct(TO_SITE, CHECK_POINT), 1e-3);
});

check("the registry lists what is saved, as text, and the grids", async page => {
  const frame = { id: "marked", name: IMAGE + SCRIPT, ellipsoid: { semiMajorAxisM: 6378137, inverseFlattening: 298.25 } };
  const address = new URL("/grpcframes.v1.FrameService/CreateFrame", page.url());
  assert.ok((await page.request.post(address.href, { data: { frame } })).ok());
  await page.getByLabel("To", { exact: true }).fill("marked");
  assert.ok((await page.getByRole("option").first().textContent()).includes(frame.name));

  await openView(page, "Registry");
  await answered(page, "registry");
  assert.deepEqual((await rowsOf(page, "Frames")).map(row => row.name), [frame.name, "Old"]);
  assert.deepEqual((await rowsOf(page, "Transformations")).map(row => [row.id, row.to]), [["old-datum", "ETRS89"]]);
  assert.deepEqual((await rowsOf(page, "Coordinate systems")).map(row => row.id), ["quay"]);
  assert.ok((await rowsOf(page, "Grids")).some(row => row.file === "egm96_15.gtx"));
  assert.equal(await page.locator("main img, main script").count(), 0);
  await screenshot(page, "registry");
});

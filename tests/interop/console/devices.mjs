import assert from "node:assert/strict";
import { answered, assertNear, check, resultRows, rowsOf, screenshot, TABLET } from "./browser.mjs";
import { cs2cs } from "./proj.mjs";
import { BLUNDER, fitOldDatum, GNSS, OLD } from "./stations.mjs";

const MAX_TABS = 40;

async function tabTo(page, locator, key = "Tab") {
  for (let presses = 0; presses < MAX_TABS; presses++) {
    await page.keyboard.press(key);
    if (await locator.evaluate(target => target === document.activeElement)) {
      return;
    }
  }

  assert.fail(`${key} does not reach ${locator}`);
}

async function press(page, ...keys) {
  for (const key of keys) {
    await page.keyboard.press(key);
  }
}

async function pickedPlace(page) {
  await answered(page, "transform");
  return (await page.locator("#points").inputValue()).split("\n")[1].split(",").map(Number);
}

async function assertFitsAndIsLabelled(page) {
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), TABLET.viewport.width);
  assert.doesNotMatch(await page.locator("body").ariaSnapshot(), /- (textbox|combobox|button|radio|checkbox|link)\b(?! ")/);
}

check("all three views work by keyboard alone", async page => {
  await tabTo(page, page.locator("#target"));
  await page.keyboard.type("wgs 84 utm zone 54n");
  await page.getByRole("option", { name: "EPSG:32654" }).waitFor();
  await screenshot(page, "search");
  await press(page, "ArrowDown", "Enter");
  assert.equal(await page.locator("#target").inputValue(), "EPSG:32654");

  await tabTo(page, page.locator("#map"));
  await press(page, "+", "+", "ArrowUp", "ArrowRight", "Enter");
  const place = await pickedPlace(page);
  assert.ok(place[0] > 35.5 && place[0] < 36 && place[1] > 139.7 && place[1] < 141.5, String(place));
  const [row] = await resultRows(page);
  assertNear([row.easting, row.northing], cs2cs("EPSG:4326", "EPSG:32654", place), 1e-4);
  await screenshot(page, "keyboard");

  await tabTo(page, page.getByRole("link", { name: "Fit" }), "Shift+Tab");
  await press(page, "Enter");
  for (const [side, file, frame] of [["first", OLD, "DHDN"], ["second", GNSS, "ETRS89"]]) {
    const choosing = page.waitForEvent("filechooser");
    await tabTo(page, page.locator(`#${side}-file`));
    await press(page, "Space");
    await (await choosing).setFiles(file);
    await press(page, "Tab");
    await page.keyboard.type(frame);
  }

  await tabTo(page, page.getByRole("button", { name: "Fit" }));
  await press(page, "Enter");
  await answered(page, "fit");
  await tabTo(page, page.getByRole("checkbox", { name: BLUNDER }));
  await press(page, "Space");
  assert.match(await answered(page, "fit"), /6 stations used/);
  await tabTo(page, page.getByLabel("Save as"));
  await page.keyboard.type("typed\n");
  assert.match(await answered(page, "save"), /^Saved typed/);

  await tabTo(page, page.getByRole("link", { name: "Registry" }), "Shift+Tab");
  await press(page, "Enter");
  await answered(page, "registry");
  assert.deepEqual((await rowsOf(page, "Transformations")).map(entry => entry.id), ["typed"]);
});

check("all three views work on a tablet", async page => {
  await assertFitsAndIsLabelled(page);
  await screenshot(page, "tablet-transform");
  await page.locator("#target").fill("wgs 84 utm zone 54n");
  await page.getByRole("option", { name: "EPSG:32654" }).tap();
  await answered(page, "transform");

  // A finger drags the map to the left, and so takes no point.
  const { x, y, width, height } = await page.locator("#map").boundingBox();
  const touch = await page.context().newCDPSession(page);
  const fingerAt = pixels => [{ x: x + width / 2 - pixels, y: y + height / 2 }];
  await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingerAt(0) });
  await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingerAt(30) });
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  assert.match(await page.locator("#points").inputValue(), /Yokohama/);

  await page.locator("#map").tap();
  const place = await pickedPlace(page);
  assertNear(place, [35.45, 142.5], 0.3);
  const [row] = await resultRows(page);
  assertNear([row.easting, row.northing], cs2cs("EPSG:4326", "EPSG:32654", place), 1e-4);

  await fitOldDatum(page);
  await page.getByRole("checkbox", { name: BLUNDER }).tap();
  assert.match(await answered(page, "fit"), /6 stations used/);
  await assertFitsAndIsLabelled(page);
  await screenshot(page, "tablet-fit");

  await page.getByRole("link", { name: "Registry" }).tap();
  await answered(page, "registry");
  await assertFitsAndIsLabelled(page);
  await screenshot(page, "tablet-registry");
}, TABLET);

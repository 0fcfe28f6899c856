import assert from "node:assert/strict";
import { answered, assertNear, check, openView, resultRows, rowsOf, screenshot, transform } from "./browser.mjs";
import { cs2cs } from "./proj.mjs";
import { fitOldDatum, save } from "./stations.mjs";

async function useToken(page, token) {
  await page.getByLabel("Token").fill(token);
  await page.getByLabel("Token").press("Enter");
}

check("with no token, or a wrong one, each view says what is needed", async page => {
  assert.match(await answered(page, "transform"), /Give a token/);
  await screenshot(page, "no-token");
  assert.match(await fitOldDatum(page), /Give a token/);
  await openView(page, "Registry");
  assert.match(await answered(page, "registry"), /Give a token/);
  await useToken(page, "not-a-key-of-this-server");
  assert.match(await answered(page, "registry"), /Give a token/);
  assert.equal(await page.locator("table").count(), 0);
});

check("a read token does all but save, and a write token saves the same fit", async page => {
  await useToken(page, process.env.READ_TOKEN);
  await transform(page, "WGS84", "EPSG:32654", "35.45,139.66");
  const [row] = await resultRows(page);
  assertNear([row.easting, row.northing], cs2cs("EPSG:4326", "EPSG:32654", [35.45, 139.66]), 1e-4);

  assert.match(await fitOldDatum(page), /7 stations used/);
  assert.match(await save(page, "guarded"), /write.*Give another token/);
  await openView(page, "Registry");
  assert.match(await answered(page, "registry"), /^Saved entries: 0\./);

  await openView(page, "Fit");
  await useToken(page, process.env.WRITE_TOKEN);
  assert.match(await save(page, "guarded"), /^Saved guarded/);
  await openView(page, "Registry");
  await answered(page, "registry");
  assert.deepEqual((await rowsOf(page, "Transformations")).map(entry => entry.id), ["guarded"]);

  await page.reload();
  assert.match(await answered(page, "registry"), /Give a token/);
});

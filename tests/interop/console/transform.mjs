import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { answered, assertNear, check, holdNext, resultRows, screenshot, transform } from "./browser.mjs";
import { cct, cs2cs, DEGREE_TOLERANCE, metresBetween } from "./proj.mjs";

const YOKOHAMA = [35.4512, 139.6634];

const listing = (page, name) => page.getByRole("group", { name, exact: true }).textContent();

/** Runs both listings, and holds them to the rows on show. */
async function assertSameCalls(page, titles) {
  const shown = (await resultRows(page)).filter(row => row.status.startsWith("ok"));
  const command = spawnSync("sh", ["-c", await listing(page, "Command line")], { encoding: "utf8" });
  const served = command.stdout.split("\n").filter(line => line.includes(",ok,"));
  assert.equal(served.length, shown.length, command.stderr);
  shown.forEach((row, i) => assert.ok(served[i].includes(titles.map(title => row[title]).join(",")), served[i]));

  const python = await listing(page, "Python");
  const printed = execFileSync("/usr/bin/python3", ["-W", "ignore", "-c", python], { encoding: "utf8" });
  const lines = printed.split("\n").filter(line => line.endsWith(" ok"));
  assert.equal(lines.length, shown.length, printed);
  shown.forEach((row, i) => {
    const tolerance = titles[0] === "lat" ? DEGREE_TOLERANCE : 1e-4;
    assertNear(titles.map(title => row[title]), lines[i].split(" ").map(Number), tolerance);
  });
}

/** Whether a route's area is drawn over a place. */
function isDrawnOver(page, latitude, longitude) {
  const place = { x: longitude, y: -latitude };
  return page.locator("#map .area.used").evaluate((area, point) => area.isPointInFill(point), place);
}

check("the first page transforms a point, and a route can be pinned", async page => {
  const [best] = await resultRows(page);
  const expected = cct("-I EPSG:15484", [...YOKOHAMA, 0]);
  assertNear([best.lat, best.lon], expected, 2e-8);
  assertNear([best.shift], [metresBetween(YOKOHAMA, expected)], 0.005);
  assert.deepEqual([await isDrawnOver(page, ...YOKOHAMA), await isDrawnOver(page, 0, 0)], [true, false]);
  await screenshot(page, "transform");

  await page.getByRole("radio", { name: "EPSG:1230" }).check();
  await answered(page, "transform");
  const [pinned] = await resultRows(page);
  assertNear([pinned.lat, pinned.lon], cct("-I EPSG:1230", [...YOKOHAMA, 0]), 2e-8);
  assert.equal(pinned.accuracy, "29");
  await assertSameCalls(page, ["lat", "lon"]);
});

check("a pasted table keeps its order, its failures, its notes and its text", async page => {
  const name = "<img src=x onerror=alert(1)> it's $(exit) `exit` Zürich";
  const text = `Name;Longitude;Latitude\n${name};139,6634;35,4512\nEmpty;;35\nEND\nSwapped;35,4;139,6\nGreenwich;0;0\n`;
  assert.equal(await transform(page, "WGS 84", "WGS84/UTM", text), "5 points: 2 transformed, 3 failed.");

  const rows = await resultRows(page);
  assert.equal(rows[0].Name, name);
  assertNear([rows[0].easting, rows[0].northing], cs2cs("EPSG:4326", "EPSG:32654", YOKOHAMA), 1e-4);
  assertNear([rows[4].easting, rows[4].northing], cs2cs("EPSG:4326", "EPSG:32631", [0, 0]), 1e-4);
  assert.equal(rows[4].shift, "0.000");
  assert.deepEqual([rows[0].zone, rows[4].zone], ["54N", "31N"]);
  for (const row of rows.slice(1, 4)) {
    assert.match(row.status, /^invalid_\w+ note \d/);
    assert.deepEqual([row.easting, row.northing, row.shift, row.accuracy], ["", "", "", ""]);
  }

  await screenshot(page, "transform-table");
  await assertSameCalls(page, ["easting", "northing"]);
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download CSV").click()]);
  const csv = readFileSync(await download.path(), "utf8");
  assert.ok(csv.startsWith("\uFEFFName,") && csv.includes(`Zürich,${rows[0].easting},${rows[0].northing}`), csv);
});

check("feet, a definition in quotes and lines with no header come through", async page => {
  await transform(page, "+proj=longlat +datum=NAD83 +title=it's", "EPSG:2263", "40,72\t-73,99\n40.75 -73.95");

  const [first] = await resultRows(page);
  assertNear([first.easting, first.northing], cs2cs("EPSG:4269", "EPSG:2263", [40.72, -73.99]), 1e-4);
  assert.match(await page.locator("#result .assumed").textContent(), /read as lat, lon.*New York/);
  await assertSameCalls(page, ["easting", "northing"]);

  // The same heights in feet. The table's own x and y are no part of the answer.
  await transform(page, "EPSG:4269+5703", "EPSG:2263+6360", "lat,lon,h,x,y\n40.7,-74,12,1,2");
  assert.match(await page.locator("#result thead").textContent(), /easting US survey foot.*usft/);
  const expected = cs2cs("EPSG:4269+5703", "EPSG:2263+6360", [40.7, -74, 12]);
  assertNear(await page.locator("#result td b").allTextContents(), expected, 1e-4);
  const python = await listing(page, "Python");
  assert.match(execFileSync("/usr/bin/python3", ["-c", python], { encoding: "utf8" }), / 39\.3(7|69999)\d* ok/);
});

check("an epoch is asked for, and reaches the listings", async page => {
  assert.match(await transform(page, "ITRF2014", "ETRF2014", "lat,lon,h\n45,1,100"), /epoch/);
  await page.getByLabel("Epoch", { exact: true }).first().fill("2024,5");
  assert.match(await answered(page, "transform"), /not a decimal year/);
  await page.getByLabel("Epoch", { exact: true }).first().fill("2024.5");
  await transform(page, "ITRF2014", "ETRF2014", "lat,lon,h,epoch\n45,1,100,\n45,1,100,2001");

  const rows = await resultRows(page);
  [2024.5, 2001].forEach((year, i) =>
    assertNear([rows[i].lat, rows[i].lon], cs2cs("EPSG:7912", "EPSG:8403", [45, 1, 100, year]), DEGREE_TOLERANCE));
  assert.match(await page.locator("#result thead").textContent(), /h m, ellipsoidal/);
  await assertSameCalls(page, ["lat", "lon"]);
});

check("what is in doubt is refused, and a caveat is shown", async page => {
  assert.match(await transform(page, "WGS84", "ED50", "52,5 13,4"), /decimal mark/);
  assert.equal(await page.locator("#result *, #calls *").count(), 0);
  assert.match(await transform(page, "EPSG:6677", "WGS84", "lat,lon\n35.45,139.66"), /easting|projected/);
  assert.match(await transform(page, "WGS84", "ED50", `lat,lon,remark\n52.5,13.4,${"é".repeat(33000)}`), /64 KB.*in parts/);

  await transform(page, "JGD2000", "JGD2011", "38.3,141.4");
  assert.match((await resultRows(page))[0].status, /^ok note/);
  assert.match(await page.locator("#result .notes").textContent(), /earthquake/);
});

check("a click is the same place in any source system", async page => {
  const sources = [
    ["EPSG:2451", "easting,northing", YOKOHAMA],
    ["Tokyo", "lat,lon", YOKOHAMA],
    ["EPSG:4978", "x,y,z", YOKOHAMA],
    ["EPSG:4807", "lat (deg),lon (deg)", [48.85, 2.35]],
  ];
  for (const [source, header, place] of sources) {
    await transform(page, "WGS84", "WGS84", "-40.5,-60.5");
    await transform(page, "WGS84", "WGS84", place.join(","));
    await page.getByLabel("From", { exact: true }).fill(source);
    await page.locator("#map").press("Enter");
    await answered(page, "transform");

    const [row] = await resultRows(page);
    assert.ok((await page.locator("#points").inputValue()).startsWith(`${header}\n`));
    if (row.x) {
      assertNear([row.x, row.y, row.z], cs2cs("EPSG:4979", "EPSG:4978", [...place, 0]), 1e-3);
    } else {
      assertNear([row.lat, row.lon], place, 1e-7);
    }
  }
});

check("an area and a click cross 180 degrees, and the click can be undone", async page => {
  await transform(page, "WGS84", "EPSG:4720", "-17.5,179.5");
  const places = [[-17, 179], [-17, 181], [-17, -179], [-17, 0]];
  assert.deepEqual(await Promise.all(places.map(place => isDrawnOver(page, ...place))), [true, true, true, false]);
  await screenshot(page, "transform-fiji");

  const { width, height } = await page.locator("#map").boundingBox();
  const [west, , span] = (await page.locator("#map").getAttribute("viewBox")).split(" ").map(Number);
  await page.locator("#map").click({ position: { x: width * (181 - west) / span, y: height / 2 } });
  await answered(page, "transform");
  const [row] = await resultRows(page);
  assertNear([row.lat, row.lon], [-17.5, -179], 0.15);

  await page.getByRole("button", { name: "Put my points back" }).click();
  assert.equal(await page.locator("#points").inputValue(), "-17.5,179.5");
});

check("an answer goes when an input changes, and a late one is dropped", async page => {
  await page.getByLabel("To", { exact: true }).fill("JGD");
  assert.equal(await page.locator("#result *, #calls *, #routes *, #map .area").count(), 0);

  await page.getByLabel("To", { exact: true }).fill("WGS84");
  await page.getByLabel("To", { exact: true }).blur();
  await answered(page, "transform");
  const slow = await holdNext(page, "TransformTable");
  await page.locator("#points").fill("10.5,20.5");
  await slow.held;
  await page.locator("#points").fill("30.5,40.5");
  await answered(page, "transform");
  await slow.release();
  assertNear((await resultRows(page)).map(row => row.lat), [30.5], 0);
});

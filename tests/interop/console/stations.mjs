// Made-up stations, tied by PROJ, and the steps of the Fit view that several checks share.

import { answered, openView } from "./browser.mjs";
import { cct } from "./proj.mjs";

export const SCRIPT = "<script>alert(1)</script>";
export const IMAGE = "<img src=x onerror=alert(2)>";

/** Its height in the old datum is 0.4 m out, as is its easting on the site. */
export const BLUNDER = "Quarry";

const PLACES = new Map([
  [SCRIPT, [48.200, 11.600, 500]],
  [IMAGE, [48.201, 11.612, 520]],
  ["Church", [48.206, 11.619, 540]],
  ["Bridge", [48.211, 11.611, 510]],
  [BLUNDER, [48.209, 11.598, 560]],
  ["Mill", [48.204, 11.605, 505]],
  ["Weir", [48.213, 11.602, 498]],
]);

const LATITUDE_FIRST = "+step +proj=axisswap +order=2,1";

/** From the GNSS frame to a made-up old datum on the Bessel ellipsoid. Latitude, longitude and height. */
export const TO_OLD_DATUM = `+proj=pipeline ${LATITUDE_FIRST} +step +proj=cart +ellps=GRS80`
  + " +step +proj=helmert +x=-90 +y=45 +z=120 +rz=1.5 +s=4 +convention=position_vector"
  + ` +step +inv +proj=cart +ellps=bessel ${LATITUDE_FIRST}`;

/** To a made-up site grid, turned by the angle whose sine is 0.6, with heights 47 m lower. */
export const TO_SITE = `+proj=pipeline ${LATITUDE_FIRST} +step +proj=tmerc +lat_0=48.2 +lon_0=11.6 +ellps=GRS80`
  + " +step +proj=affine +s11=0.8 +s12=-0.6 +s21=0.6 +s22=0.8 +xoff=2000 +yoff=5000 +zoff=-47";

function file(name, header, valuesOf) {
  const rows = [...PLACES].map(([id, place]) => [id, ...valuesOf(place, id === BLUNDER ? 0.4 : 0)].join(","));
  return { name, mimeType: "text/csv", buffer: Buffer.from([header, ...rows].join("\n")) };
}

export const GNSS = file("gnss.csv", "id,lat,lon,h", place => place);

export const OLD = file(`${IMAGE}.csv`, "id,lat,lon,h", (place, blunder) => {
  const [latitude, longitude, height] = cct(TO_OLD_DATUM, place);
  return [latitude, longitude, height + blunder];
});

export const SITE = file("site.csv", "id,easting,northing,h", (place, blunder) => {
  const [easting, northing, height] = cct(TO_SITE, place);
  return [easting + blunder, northing, height];
});

export const BESSEL = "6377397.155, 299.1528128";

export async function fitOldDatum(page) {
  await openView(page, "Fit");
  await page.locator("#first-file").setInputFiles(OLD);
  await page.locator("#first-frame").fill("Old");
  await page.locator("#first-frame").blur();
  await page.locator("#first-side summary").click();
  await page.locator("#first-ellipsoid").fill(BESSEL);
  await page.locator("#second-file").setInputFiles(GNSS);
  await page.locator("#second-frame").fill("ETRS89");
  await page.locator("#second-frame").press("Enter");
  return answered(page, "fit");
}

export async function save(page, id) {
  await page.getByLabel("Save as").fill(id);
  await page.getByRole("button", { name: "Save", exact: true }).click();
  return answered(page, "save");
}

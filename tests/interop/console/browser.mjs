// Opens the console for a check, and fails any check in which it logs an error or reaches for another server.

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { after, test } from "node:test";

const { chromium } = createRequire(new URL("../../../artifacts/node/", import.meta.url))("playwright-core");

const ORIGIN = new URL(process.env.CONSOLE_URL).origin;
const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const TABLET = { viewport: { width: 768, height: 1024 }, hasTouch: true, isMobile: true };

const browser = await chromium.launch({ executablePath: "/usr/bin/chromium", args: ["--disable-gpu"] });
after(() => browser.close());

export function check(name, steps, device = DESKTOP) {
  test(name, async () => {
    const context = await browser.newContext(device);
    const page = await context.newPage();
    const faults = [];
    await context.route(url => url.origin !== ORIGIN, route => {
      faults.push(`A request for ${route.request().url()}`);
      return route.abort();
    });
    page.on("pageerror", error => faults.push(error.stack));
    page.on("dialog", dialog => faults.push(`A dialog: ${dialog.message()}`));
    page.on("console", entry => {
      // Chromium itself logs each call that the server refuses.
      const isRefusal = entry.location().url.includes("/grpcframes.v1.") && /status of 4\d\d/.test(entry.text());
      if (entry.type() === "error" && !isRefusal) {
        faults.push(entry.text());
      }
    });

    try {
      await page.goto(ORIGIN);
      await answered(page, "transform");
      await steps(page);
    } finally {
      await context.close();
    }

    assert.deepEqual(faults, []);
  });
}

/** Waits until the work whose live region is #NAME-message has ended, and gives what that says. */
export async function answered(page, name) {
  const message = page.locator(`#${name}-message`).filter({ hasText: /[^…]$/ });
  await message.waitFor();
  return message.textContent();
}

export async function openView(page, name) {
  await page.getByRole("link", { name }).click();
  await page.getByRole("region", { name, exact: true }).waitFor();
}

/** The rows of a table, each with its cells' text under the first word of their column's title. */
export function rowsOf(page, name) {
  return page.getByRole("group", { name, exact: true }).locator("table").evaluate(table => {
    const [titles, ...rows] = [...table.rows].map(row => [...row.cells].map(cell => cell.textContent));
    return rows.map(cells => Object.fromEntries(cells.map((text, i) => [titles[i].split(" ")[0], text])));
  });
}

export const resultRows = page => rowsOf(page, "Transformed points");

/** Fills the Transform view's form, sends it, and gives the message. */
export async function transform(page, source, target, text) {
  await page.getByLabel("From", { exact: true }).fill(source);
  await page.getByLabel("To", { exact: true }).fill(target);
  await page.getByLabel("Points", { exact: true }).fill(text);
  await page.getByRole("button", { name: "Transform" }).click();
  return answered(page, "transform");
}

/** Holds back the answer to the next call of an RPC. Gives a promise that it is held, and a function to let it go. */
export async function holdNext(page, method) {
  let onHeld;
  const held = new Promise(resolve => {
    onHeld = resolve;
  });
  await page.route(`**/${method}`, async route => onHeld({ route, response: await route.fetch() }), { times: 1 });
  const release = async () => {
    const { route, response } = await held;
    await route.fulfill({ response });

    // Nothing should happen, so there is no event to wait for.
    await page.waitForTimeout(300);
  };
  return { held, release };
}

export function screenshot(page, name) {
  // Taking the whole page would end Chromium's imitation of a touch screen.
  const fullPage = page.viewportSize().width !== TABLET.viewport.width;
  return page.screenshot({ path: `artifacts/screenshots/${name}.png`, fullPage });
}

/** @param {string[]} shown An empty cell is no number. */
export function assertNear(shown, expected, tolerance) {
  const isNear = shown.every((text, i) => text !== "" && Math.abs(Number(text) - expected[i]) <= tolerance);
  assert.ok(shown.length > 0 && isNear, `${shown} is not within ${tolerance} of ${expected}`);
}

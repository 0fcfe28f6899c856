// Shows the view that the address names, and takes the token.

import { useToken } from "./api.js";
import { byId, input, say } from "./dom.js";
import { refreshRegistry } from "./registry.js";
import { refreshTransform } from "./transform.js";
import "./fit.js";

/** What each view does when it is shown. A fit stays as it is, so that a token can be given in order to save it. */
const VIEWS = new Map([
  ["#transform", refreshTransform],
  ["#fit", () => {}],
  ["#registry", refreshRegistry],
]);

const tokenMessage = byId("token-message", HTMLElement);

function showView() {
  const shown = VIEWS.has(location.hash) ? location.hash : "#transform";
  for (const link of document.querySelectorAll("nav a")) {
    const name = link.getAttribute("href") ?? "";
    link.ariaCurrent = name === shown ? "page" : null;
    byId(`${name.slice(1)}-view`, HTMLElement).hidden = name !== shown;
  }

  VIEWS.get(shown)?.();
}

/** @param {string} token */
function tokenFault(token) {
  if (!/^[ -~]*$/.test(token)) {
    return "The token has a character that no token has. Copy it again.";
  }

  // The rule of every client of ours.
  return token && !isSecureContext ? "A token is never sent beyond loopback without TLS. Open the page by https." : "";
}

byId("token-form", HTMLFormElement).addEventListener("submit", event => {
  event.preventDefault();
  const token = input("token").value.trim();
  const fault = tokenFault(token);
  useToken(fault ? "" : token);
  const news = token ? "The token is sent with every call until this page is closed." : "No token is sent.";
  say(tokenMessage, fault ? new Error(fault) : news);
  showView();
});

addEventListener("hashchange", () => {
  say(tokenMessage, "");
  showView();
});
showView();

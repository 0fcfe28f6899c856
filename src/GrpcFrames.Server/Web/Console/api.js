// Calls the contract as JSON. An answer omits every field that has its default, and spells NaN as "NaN".

/** @import { Calls } from "contract" */

/** What to do about a refusal that the server can only name. */
const ADVICE = new Map([
  ["unauthenticated", "Give a token at the top of the page."],
  ["permission_denied", "Give another token at the top of the page."],
]);

const UNAUTHORIZED = 401;

// It is kept nowhere else, so it goes with the page.
let token = "";

/** @param {string} text An API key or a JWT. Empty for none. */
export function useToken(text) {
  token = text;
}

/**
 * @template {keyof Calls} Method
 * @param {Method} method
 * @param {Calls[Method][0]} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Calls[Method][1]>}
 */
export async function call(method, request, signal) {
  const headers = new Headers({ "Content-Type": "application/json" });
  if (token) {
    headers.set("Authorization", `Bearer ${token}`);
  }

  const body = JSON.stringify(request);
  const response = await fetch(`grpcframes.v1.${method}`, { method: "POST", headers, body, signal }).catch(cause => {
    throw new Error("The server cannot be reached.", { cause });
  });
  if (response.status === UNAUTHORIZED && !token) {
    throw new Error("This server asks for credentials. Give a token at the top of the page.");
  }

  if (!response.ok) {
    const refusal = await response.json().catch(() => ({}));
    const message = refusal.message ?? `The server answered with the status ${response.status}.`;
    throw new Error(`${message} ${ADVICE.get(refusal.code) ?? ""}`.trim());
  }

  return response.json();
}

/**
 * Every page of a list.
 * @template {{ nextPageToken?: string }} Page
 * @param {(paging: { pageSize: number, pageToken: string }) => Promise<Page>} getPage
 */
export async function allPages(getPage) {
  const pages = [];
  let pageToken = "";
  do {
    const page = await getPage({ pageSize: 1000, pageToken });
    pages.push(page);
    pageToken = page.nextPageToken ?? "";
  } while (pageToken);
  return pages;
}

const KEY = "premiumgrid-api-key";

/** A refused request, with each field at fault. */
export class Refusal extends Error {
  /** @param {Violation[]} violations */
  constructor(violations) {
    super(violations.map(({ field, description }) => `${field}: ${description}`).join("; "));
    this.violations = violations;
  }
}

/** The key lasts as long as the tab, and is never put in the address. */
export const apiKey = {
  /** @type {() => string} */
  get: () => sessionStorage.getItem(KEY) ?? "",
  /** @type {(key: string) => void} */
  set: (key) => sessionStorage.setItem(KEY, key),
};

/**
 * Sends a GET, or a POST if there is a body. A call that wants a key raises "keywanted" on the window.
 * @type {(path: string, body?: object, signal?: AbortSignal) => Promise<Response>}
 */
export async function send(path, body, signal) {
  const headers = { "content-type": "application/json", ...(apiKey.get() && { "x-api-key": apiKey.get() }) };
  const request = { method: body ? "POST" : "GET", body: body && JSON.stringify(body), headers, signal };
  const response = await fetch(`v1/${path}`, request).catch(() => {
    throw new Error("The server did not answer; check that it is running.");
  });
  if (response.ok) return response;
  const status = await response.json().catch(() => ({ message: `The server answered ${response.status}; try again.` }));
  if (response.status === 401 || response.status === 403) {
    dispatchEvent(new Event("keywanted"));
    throw new Error(response.status === 401 ? "This server needs a valid API key: enter one above." : status.message);
  }

  /** @type {{fieldViolations?: Violation[], phrases?: Phrase[]}[]} */
  const details = status.details ?? [];
  const violations = details.find((detail) => detail.fieldViolations)?.fieldViolations;
  const phrases = details.find((detail) => detail.phrases)?.phrases;
  if (!violations) throw new Error(status.message);
  throw new Refusal(violations.map((violation, i) => ({ ...violation, phrase: phrases?.[i] })));
}

/** @type {<T>(path: string, body?: object, signal?: AbortSignal) => Promise<T>} */
export const call = async (path, body, signal) => (await send(path, body, signal)).json();

/**
 * Every page of a list of tables or of versions.
 * @type {(path: string, signal?: AbortSignal) => Promise<Table[]>}
 */
export async function listAll(path, signal) {
  const tables = [];
  let token = "";
  do {
    /** @type {{tables: Table[], nextPageToken: string}} */
    const page = await call(`${path}?pageSize=1000&pageToken=${encodeURIComponent(token)}`, undefined, signal);
    tables.push(...page.tables);
    token = page.nextPageToken;
  } while (token);
  return tables;
}

/** The page's state is in the address after the #, which a browser does not send to any server. */

/** The address of the view on show. */
let shown = "";

/** @type {(view: string, values: Iterable<[string, string]>) => string} */
export const addressOf = (view, values) => `#/${view}?${new URLSearchParams([...values])}`;

/** @type {() => {view: string, values: Values}} */
export function readAddress() {
  shown = location.hash;
  const [, view = "", query = ""] = /^#\/(\w*)\??(.*)/.exec(location.hash) ?? [];
  return { view, values: new Map(new URLSearchParams(query)) };
}

/**
 * Updates the address of the view on show, unless the user has just left it for another.
 * @type {(address: string) => void}
 */
export function replaceAddress(address) {
  if (location.hash !== shown) return;
  history.replaceState(null, "", address);
  shown = location.hash;
}

/**
 * Records a policy view's state, and lets the link to the other policy view carry the policy there.
 * @type {(view: "quote" | "grid", policy: [string, string][], own?: [string, string][]) => void}
 */
export function remember(view, policy, own = []) {
  const address = addressOf(view, [...policy, ...own]);
  replaceAddress(address);
  for (const target of ["quote", "grid"]) {
    document
      .getElementById(`to-${target}`)
      ?.setAttribute("href", target === view ? address : addressOf(target, policy));
  }
}

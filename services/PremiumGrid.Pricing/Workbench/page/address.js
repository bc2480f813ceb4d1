/** The page's state is in the address after the #, which a browser does not send to any server. */

/** @type {(view: string, values: Iterable<[string, string]>) => string} */
export const addressOf = (view, values) => `#/${view}?${new URLSearchParams([...values])}`;

/** @type {() => {view: string, values: Values}} */
export function readAddress() {
  const [, view = "", query = ""] = /^#\/(\w*)\??(.*)/.exec(location.hash) ?? [];
  return { view, values: new Map(new URLSearchParams(query)) };
}

/**
 * Records a policy view's state, and lets the link to the other policy view carry the policy there.
 * @type {(view: "quote" | "grid", policy: [string, string][], own?: [string, string][]) => void}
 */
export function remember(view, policy, own = []) {
  const address = addressOf(view, [...policy, ...own]);
  history.replaceState(null, "", address);
  for (const target of ["quote", "grid"]) {
    document
      .getElementById(`to-${target}`)
      ?.setAttribute("href", target === view ? address : addressOf(target, policy));
  }
}

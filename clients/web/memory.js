// What the browser remembers for the page. Where its settings forbid that, nothing is remembered.

/** @typedef {'localStorage' | 'sessionStorage'} Store */

/**
 * @param {Store} store
 * @param {string} name
 */
export function recall(store, name) {
  try {
    return window[store].getItem(`p2000.${name}`) ?? '';
  } catch {
    return '';
  }
}

/**
 * @param {Store} store
 * @param {string} name
 * @param {string} value
 */
export function remember(store, name, value) {
  try {
    window[store].setItem(`p2000.${name}`, value);
  } catch {
    // The page works without it.
  }
}

// Keys as the server numbers them (terminal/key.h), and which one a browser's event stands for.

export const BACKSPACE = 0x08;
export const TAB = 0x09;
export const ENTER = 0x0d;
export const ESCAPE = 0x1b;
export const [UP, DOWN, LEFT, RIGHT, HOME, END, PAGE_UP, PAGE_DOWN, INSERT, DELETE, F1] =
  Array.from({ length: 11 }, (_, i) => 0x110000 + i);

export const SHIFT = 1 << 24;
export const ALT = 1 << 25;
export const CONTROL = 1 << 26;
export const PRESS = 1 << 27;
export const RELEASE = 1 << 28;

// Raw codes that name a place in a T's or M's matrix.
const FIRST_POSITION = 0x120000 + 0xb0;
const LEFT_SHIFT = FIRST_POSITION + 72;
const RIGHT_SHIFT = FIRST_POSITION + 79;

const ASCII = new Map([
  ['Backspace', BACKSPACE], ['Tab', TAB], ['Enter', ENTER], ['Escape', ESCAPE],
]);
const NAMED = new Map([
  ['ArrowUp', UP], ['ArrowDown', DOWN], ['ArrowLeft', LEFT], ['ArrowRight', RIGHT],
  ['Home', HOME], ['End', END], ['PageUp', PAGE_UP], ['PageDown', PAGE_DOWN],
  ['Insert', INSERT], ['Delete', DELETE],
]);
for (let i = 0; i < 12; i++) {
  NAMED.set(`F${i + 1}`, F1 + i);
}

// What word processors, tablets and dead keys make of characters that a P2000 has.
/** @type {[RegExp, string][]} */
const PLAIN_FORMS = [
  [/[‘’‚′´]/g, "'"], [/[“”„″]/g, '"'], [/[\u2010-\u2013\u2212]/g, '-'], [/…/g, '...'],
  [/[\u00a0\u2000-\u200a\u202f]/g, ' '], [/ˆ/g, '^'], [/˜/g, '~'], [/\r\n?/g, '\n'],
];

/** @param {string} text */
export function plain(text) {
  return PLAIN_FORMS.reduce((done, [forms, form]) => done.replace(forms, form), text.normalize());
}

/**
 * The key with Ctrl down.
 * @param {number} key
 */
export function withControl(key) {
  if (key >= UP) {
    return key | CONTROL;
  }
  return /[@-_a-z ]/.test(String.fromCodePoint(key)) ? key & 0x1f : key;
}

/**
 * @param {KeyboardEvent} event
 * @param {boolean} hasMatrix
 */
function characterKey(event, hasMatrix) {
  const { key } = event;
  const character = plain(key).codePointAt(0) ?? 0;
  if (event.getModifierState('AltGraph') || (event.ctrlKey && event.altKey)) {
    return character;
  }
  if (event.ctrlKey) {
    // Zooming, and most of what has Shift too, stay the browser's.
    const isCode = event.shiftKey ? /[@^_]/.test(key) : /[a-z@[\] ]/i.test(key);
    return isCode ? withControl(character) : null;
  }
  const onKeypad = hasMatrix && event.location === KeyboardEvent.DOM_KEY_LOCATION_NUMPAD;
  // A Mac's Alt makes other characters, which are meant as they are.
  const withAlt = event.altKey ? /[a-z0-9.+*=-]/i.test(key) : onKeypad && /[0-9.+*-]/.test(key);
  return withAlt ? character | ALT : character;
}

/**
 * A character is the one of the user's own layout. Null leaves the event to the browser.
 * @param {KeyboardEvent} event
 * @param {boolean} hasMatrix where the shift keys and the keypad are keys in their own right
 * @returns {number | null}
 */
export function keyOf(event, hasMatrix) {
  const { key } = event;
  if (event.metaKey || event.isComposing) {
    return null;
  }
  if ([...key].length === 1) {
    return characterKey(event, hasMatrix);
  }
  if (key === 'Shift' && hasMatrix) {
    return event.location === KeyboardEvent.DOM_KEY_LOCATION_RIGHT ? RIGHT_SHIFT : LEFT_SHIFT;
  }
  const named = NAMED.get(key);
  if (event.altKey || named === undefined) {
    return event.altKey ? null : ASCII.get(key) ?? null;
  }
  // On a matrix the shift key itself is down, and may go up before this key does.
  const shifted = event.shiftKey && (!hasMatrix || named >= F1);
  return named | (shifted ? SHIFT : 0) | (event.ctrlKey ? CONTROL : 0);
}

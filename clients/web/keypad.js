// Buttons for the keys that a laptop lacks, or that its browser keeps to itself.
/** @import { Keyboard } from './keyboard.js' */
/** @import { Model } from './protocol.js' */
import { button, element } from './dom.js';
import * as keys from './keys.js';

/** @typedef {[label: string, key: number, title?: string]} Cap */

/** @param {number} number */
const f = (number) => keys.F1 + number - 1;

/** @type {Cap[]} */
const ARROWS = [
  ['←', keys.LEFT, 'Left'], ['↑', keys.UP, 'Up'], ['↓', keys.DOWN, 'Down'],
  ['→', keys.RIGHT, 'Right'],
];

/** @type {Cap[]} */
const C_USUAL = [['Esc', keys.ESCAPE], ['Tab', keys.TAB], ['Ctrl-C', 0x03]];

/** @type {Cap[]} */
const C_MORE = [
  ['Home', keys.HOME], ['End', keys.END], ['PgUp', keys.PAGE_UP], ['PgDn', keys.PAGE_DOWN],
  ['Insert', keys.INSERT], ['Delete', keys.DELETE], ['Back tab', keys.TAB | keys.SHIFT],
  ['Ctrl-\\', 0x1c],
  ...Array.from({ length: 12 }, (_, i) => /** @type {Cap} */ ([`F${i + 1}`, f(i + 1)])),
];

/** @type {Cap[]} */
const TM_USUAL = [
  ['STOP', f(3), 'F3 or Ctrl-C'], ['START', f(2), 'F2'], ['ZOEK', f(1), 'F1: list the tape'],
  ['CODE', f(4), 'F4 or Esc'],
];

/** @type {Cap[]} */
const TM_MORE = [
  ['Clr line', f(5), 'F5'], ['Clr all', f(6), 'F6'], ['Lock', f(7), 'F7: shift lock'],
  ['Print', f(11), 'F11: print the screen'], ['DEF', f(8), 'F8'], ['INL', f(9), 'F9: load'],
  ['OPN', f(10), 'F10: save'], ['LIST', f(5) | keys.SHIFT, 'Shift-F5'],
  ['Tape', f(7) | keys.SHIFT, 'Shift-F7'], ['Disk', f(8) | keys.SHIFT, 'Shift-F8'],
  ['M', f(9) | keys.SHIFT, 'Shift-F9'], ['00', f(12), 'F12'],
];

/**
 * @param {Keyboard} keyboard
 * @param {Cap} cap
 */
function keyButton(keyboard, [label, key, title]) {
  const name = /\w/.test(label) ? undefined : title;
  const made = element('button', { type: 'button', title, 'aria-label': name }, label);
  made.addEventListener('pointerdown', (event) => {
    made.setPointerCapture(event.pointerId);
    keyboard.press(label, key);
  });
  made.addEventListener('lostpointercapture', () => keyboard.release(label));
  made.addEventListener('click', (event) => event.detail === 0 && keyboard.tap(key)); // no pointer
  return made;
}

/** @param {Keyboard} keyboard */
function controlButton(keyboard) {
  const unlatch = () => made.setAttribute('aria-pressed', 'false');
  const made = button('Ctrl', () => {
    const latched = made.getAttribute('aria-pressed') !== 'true';
    made.setAttribute('aria-pressed', String(latched));
    keyboard.latchControl(latched ? unlatch : null);
  }, { 'aria-pressed': 'false', title: 'Holds Ctrl for the next key' });
  return made;
}

/**
 * @param {Keyboard} keyboard
 * @param {Model} model
 */
export function keypad(keyboard, model) {
  const isC = model === 'c';
  const buttons = (/** @type {Cap[]} */ caps) => caps.map((cap) => keyButton(keyboard, cap));
  return element('div', 'keypad',
    element('div', 'caps', ...buttons(isC ? C_USUAL : TM_USUAL), isC && controlButton(keyboard),
      ...buttons(ARROWS)),
    element('details', {}, element('summary', {}, 'More keys'),
      element('div', 'caps', ...buttons(isC ? C_MORE : TM_MORE))));
}

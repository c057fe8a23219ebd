// A call to the BBS. The server is the terminal, and its screen comes as text with the state.
/** @import { Client } from './client.js' */
/** @import { View } from './main.js' */
import { button, element, hint, refill, row } from './dom.js';
import { captureKeys, keyField } from './key_capture.js';
import { Keyboard } from './keyboard.js';

const MENU_KEY = 0x1c; // hangs up

/**
 * @param {Client} client
 * @returns {View}
 */
export function bbsView(client) {
  const keyboard = new Keyboard(client.link);
  const ending = new AbortController();
  const text = element('div', { role: 'document', 'aria-label': 'Screen text' });
  const cursor = element('div', 'cursor');
  const input = keyField('Keyboard of the terminal');
  const screen = element('div', { class: 'screen bbs-screen', tabindex: -1 }, text, cursor, input);
  const hangUp = button('Hang up', () => keyboard.tap(MENU_KEY));
  keyboard.setEnabled(true);
  captureKeys({ screen, input, keyboard, leave: () => hangUp.focus(), signal: ending.signal });
  return {
    element: element('div', 'bbs',
      row(hangUp, hint('Click the screen to type. Commands end with Enter.')), screen),
    focus: () => input.focus({ preventScroll: true }),
    update({ bbs }) {
      if (!bbs) {
        return;
      }
      refill(text, bbs.rows.length, () => bbs.rows.map(() => element('div')));
      text.querySelectorAll('div').forEach((line, i) => refill(line, bbs.rows[i], () => [
        ...bbs.rows[i].map((run) => element('span', `colour-${run.colour}`, run.text)), '\n',
      ]));
      cursor.style.setProperty('--row', String(bbs.row));
      cursor.style.setProperty('--column', String(bbs.column));
    },
    close: () => ending.abort(),
  };
}

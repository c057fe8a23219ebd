// A display's text in the page. It lies unseen over the picture, cell for cell, so that it can be
// selected there, and a screen reader is told of what is new.
/** @import { Display } from './display.js' */
import { element, refill, setText } from './dom.js';

const MOSAICS = /[\u2580-\u259f\u{1fb00}-\u{1fb3b}]/gu;

export class ScreenText {
  element = element('div', { class: 'screen-text', role: 'document', 'aria-label': 'Screen text' });
  news = element('div', { class: 'unseen', 'aria-live': 'polite' });
  /** @type {string[]} */
  #spoken = [];

  /** @param {Display} display */
  show({ text, rows, columns }) {
    const lines = Array.from({ length: rows }, (_, i) => text[i] ?? '');
    this.element.style.setProperty('--rows', String(rows));
    this.element.style.setProperty('--columns', String(columns));
    refill(this.element, rows, () => lines.map(() => element('div')));
    lines.forEach((line, i) => setText(this.element.children[i], `${line}\n`));
    this.#announce(lines.map((line) => line.replace(MOSAICS, ' ').trim()));
  }

  /**
   * Lines that scrolled or were typed on are not new.
   * @param {string[]} lines
   */
  #announce(lines) {
    const before = this.#spoken;
    const news = lines.filter((line, i) => line !== '' && !before.includes(line) &&
      line.slice(0, -1).trimEnd() !== before[i]);
    if (news.length > 0) {
      this.news.textContent = news.join('\n');
    }
    this.#spoken = lines;
  }
}

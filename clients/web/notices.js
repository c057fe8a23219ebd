// Short messages and progress bars, in a corner of the page.
import { button, element, setText } from './dom.js';
import { sizeWords } from './words.js';

const SHOWN_MS = { news: 5000, error: 20_000 };
const MOST_NOTICES = 4;
const QUICK_MS = 300; // work that is done sooner shows no bar

export const noticeBoard = element('div', { class: 'notices', 'aria-live': 'polite' });

/**
 * @param {string} text
 * @param {'news' | 'error'} [kind]
 */
export function notify(text, kind = 'news') {
  /** @type {HTMLElement} */
  const notice = element('div', { class: `notice ${kind}`, role: kind === 'error' && 'alert' },
    element('span', {}, text),
    button('×', () => notice.remove(), { class: 'quiet', 'aria-label': 'Dismiss' }));
  noticeBoard.append(notice);
  [...noticeBoard.querySelectorAll('.news, .error')].slice(0, -MOST_NOTICES)
    .forEach((old) => old.remove());
  setTimeout(() => notice.remove(), SHOWN_MS[kind]);
}

export class Progress {
  #title = element('span', 'title');
  #amount = element('span', { class: 'hint', 'aria-hidden': 'true' });
  #bar = element('progress', { 'aria-label': 'Progress' });
  #notice = element('div', 'notice progress', this.#title, this.#amount, this.#bar);
  #timer = setInterval(() => this.#place(), QUICK_MS);

  /** @param {string} title */
  constructor(title) {
    setText(this.#title, title);
  }

  /**
   * @param {number} bytes
   * @param {number} total
   * @param {string} [title]
   */
  show(bytes, total, title) {
    if (title) {
      setText(this.#title, title);
    }
    setText(this.#amount, `${sizeWords(bytes)} of ${sizeWords(total)}`);
    this.#bar.value = total > 0 ? bytes / total : 1;
  }

  end() {
    clearInterval(this.#timer);
    this.#notice.remove();
  }

  // A dialog dims the corner, so the bar is in it for as long as it is open.
  #place() {
    const holder = [...document.querySelectorAll('dialog[open]')].pop() ?? noticeBoard;
    if (this.#notice.parentNode !== holder) {
      holder.append(this.#notice);
    }
  }
}

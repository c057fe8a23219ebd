// The screen and keyboard of one machine, with a panel of controls beside them.
//
// The screen keeps Tab for the guest, so it comes last: Shift-Tab then reaches every control.
/** @import { Client } from './client.js' */
/** @import { State } from './protocol.js' */
import { beeper } from './beeper.js';
import { ask } from './dialog.js';
import { button, element, field, refill, row, section, setText } from './dom.js';
import { captureKeys } from './key_capture.js';
import { Keyboard } from './keyboard.js';
import { keypad } from './keypad.js';
import { Tube } from './tube.js';

export class Console {
  #display;
  #tube;
  #keyboard;
  #ending = new AbortController();
  #text = element('div', { class: 'screen-text', role: 'document', 'aria-label': 'Screen text' });
  #input = element('textarea', {
    'aria-label': 'Keyboard of the machine', 'aria-describedby': 'screen-help',
    autocapitalize: 'off', autocomplete: 'off', autocorrect: 'off', spellcheck: 'false',
  });
  #changes = element('div', { class: 'unseen', 'aria-live': 'polite' });
  #help = element('span', { id: 'screen-help', class: 'when-focused' });
  #invitation = element('span', 'when-blurred');
  #keys = element('div');
  #listener = {
    picture: () => this.#showText(),
    bell: () => this.#keyboard.hasMatrix || beeper.ring(), // a T's or M's comes as edges too
    beeper: (/** @type {number[]} */ edges) => beeper.play(edges),
  };

  /**
   * @param {Client} client
   * @param {object} parts
   * @param {HTMLElement} parts.lead the panel's first controls
   * @param {HTMLElement} [parts.controls] those after the keys
   * @param {HTMLElement} [parts.notices] to go above the screen
   */
  constructor(client, { lead, controls, notices }) {
    this.#display = client.display(0);
    this.#tube = new Tube(this.#display, { flashes: true });
    this.#keyboard = new Keyboard(client.link);
    const screen = element('div', { class: 'screen', tabindex: -1 },
      this.#tube.canvas, this.#text, this.#input);
    const stage = element('div', 'stage', notices, element('div', 'screen-room', screen),
      element('p', 'screen-help', this.#help, this.#invitation), this.#changes);
    const panel = element('aside', { class: 'panel', 'aria-label': 'Controls' },
      lead, this.#keys, controls, this.#screenSection());
    this.element = element('div', 'console', panel, stage);
    // One who uses the mouse expects to type on afterwards.
    panel.addEventListener('mousedown', (event) => {
      if (event.target instanceof Element && event.target.closest('button, summary')) {
        event.preventDefault();
        if (matchMedia('(pointer: fine)').matches) {
          this.focus(); // on a touch screen this would bring up its keyboard
        }
      }
    });
    captureKeys({
      screen,
      input: this.#input,
      keyboard: this.#keyboard,
      leave: () => this.#leaveFor(panel),
      signal: this.#ending.signal,
    });
    this.#display.listeners.add(this.#listener);
    this.#showText();
  }

  /** @param {State['screen']} screen */
  update(screen) {
    const takesKeys = screen?.keys === true;
    this.#keyboard.setEnabled(takesKeys);
    this.#keyboard.hasMatrix = screen?.model !== 'c';
    setText(this.#help, takesKeys ? 'Keys go to the machine. Shift-Tab leaves it.'
      : 'Your keys do not reach this machine now.');
    setText(this.#invitation, takesKeys ? 'Click the screen, or Tab to it, to type.' : '');
    refill(this.#keys, screen, () => [
      screen?.keys && section('Keys', keypad(this.#keyboard, screen.model)),
    ]);
    this.element.classList.toggle('takes-keys', takesKeys);
  }

  focus() {
    this.#input.focus({ preventScroll: true });
  }

  close() {
    this.#keyboard.releaseAll();
    this.#tube.close();
    this.#display.listeners.delete(this.#listener);
    this.#ending.abort();
    if (document.fullscreenElement) {
      document.exitFullscreen();
    }
  }

  #screenSection() {
    const sound = button('Mute', () => {
      beeper.setMuted(!beeper.muted);
      sound.setAttribute('aria-pressed', String(beeper.muted));
    }, { 'aria-pressed': String(beeper.muted) });
    return section('Screen', row(
      document.fullscreenEnabled && button('Full screen', () => this.#fillScreen()),
      sound,
      button('Paste…', () => this.#paste(), 'needs-keys')));
  }

  async #fillScreen() {
    await document.documentElement.requestFullscreen();
    this.focus();
    // Where the browser has this, the guest also gets Esc, Ctrl-W and the like.
    /** @type {Navigator & {keyboard?: {lock?: () => Promise<void>}}} */
    const { keyboard } = navigator;
    await keyboard?.lock?.().catch(() => {});
  }

  /** @param {HTMLElement} panel */
  async #leaveFor(panel) {
    if (document.fullscreenElement) {
      await document.exitFullscreen();
    }
    const controls = /** @type {NodeListOf<HTMLElement>} */ (panel.querySelectorAll(':enabled'));
    controls[0].focus();
  }

  async #paste() {
    const text = element('textarea', { rows: 10, required: true, spellcheck: 'false' });
    const typed = await ask({
      title: 'Paste text',
      body: [field('The machine gets this as if you typed it', text)],
      submit: 'Type it',
      action: () => this.#keyboard.type(text.value),
    });
    if (typed) {
      this.focus();
    }
  }

  // The text lies unseen over the picture, cell for cell, so that it can be selected there.
  #showText() {
    const { text, rows, columns } = this.#display;
    const lines = Array.from({ length: rows }, (_, i) => text[i] ?? '');
    const before = [...this.#text.children].map((line) => line.textContent ?? '');
    this.#text.style.setProperty('--rows', String(rows));
    this.#text.style.setProperty('--columns', String(columns));
    refill(this.#text, rows, () => lines.map(() => element('div')));
    lines.forEach((line, i) => setText(this.#text.children[i], `${line}\n`));
    this.#announce(lines, before.map((line) => line.trimEnd()));
  }

  /**
   * Tells a screen reader of lines that are new, and not of those that scrolled or were typed on.
   * @param {string[]} lines
   * @param {string[]} before
   */
  #announce(lines, before) {
    const news = lines.filter((line, i) => line !== '' && !before.includes(line) &&
      line.slice(0, -1).trimEnd() !== before[i]);
    if (news.length > 0) {
      this.#changes.textContent = news.join('\n');
    }
  }
}

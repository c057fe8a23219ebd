// The screen and keyboard of one machine, with a panel of controls beside them.
//
// The screen keeps Tab for the guest, so it comes last: Shift-Tab then reaches every control.
/** @import { Client } from './client.js' */
/** @import { State } from './protocol.js' */
import { beeper } from './beeper.js';
import { ask } from './dialog.js';
import { button, element, field, refill, row, section, setText } from './dom.js';
import { captureKeys, keyField } from './key_capture.js';
import { Keyboard } from './keyboard.js';
import { keypad } from './keypad.js';
import { notify } from './notices.js';
import { ScreenText } from './screen_text.js';
import { Tube } from './tube.js';

export class Console {
  #display;
  #tube;
  #keyboard;
  #ending = new AbortController();
  #text = new ScreenText();
  #input = keyField('Keyboard of the machine');
  #help = element('span', { id: 'screen-help', class: 'when-focused' });
  #invitation = element('span', 'when-blurred');
  #keys = element('div');
  #listener = {
    picture: () => this.#text.show(this.#display),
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
    this.#tube = new Tube(this.#display, { isSmall: false });
    this.#keyboard = new Keyboard(client.link);
    const screen = element('div', { class: 'screen', tabindex: -1 },
      this.#tube.canvas, this.#text.element, this.#input);
    const stage = element('div', 'stage', notices, element('div', 'screen-room', screen),
      element('p', 'screen-help', this.#help, this.#invitation), this.#text.news);
    const panel = element('aside', { class: 'panel', 'aria-label': 'Controls' },
      lead, this.#keys, controls, this.#screenSection());
    this.element = element('div', 'console', panel, stage);
    this.#input.setAttribute('aria-describedby', this.#help.id);
    this.#typeOnAfterClicks();
    captureKeys({
      screen,
      input: this.#input,
      keyboard: this.#keyboard,
      leave: () => this.#leaveFor(panel),
      signal: this.#ending.signal,
    });
    this.#display.listeners.add(this.#listener);
    this.#listener.picture();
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

  // One who uses the mouse expects to type on afterwards. On a touch screen, the focus would bring
  // up its keyboard.
  #typeOnAfterClicks() {
    let byMouse = false;
    this.element.addEventListener('keydown', () => (byMouse = false));
    this.element.addEventListener('change', () => byMouse && this.focus());
    this.element.addEventListener('mousedown', (event) => {
      byMouse = matchMedia('(pointer: fine)').matches;
      if (event.target instanceof Element && !event.target.closest('.screen, .band span, select')) {
        event.preventDefault();
        if (byMouse) {
          this.focus();
        }
      }
    });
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
    notify('Shift-Tab leaves full screen.');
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
}

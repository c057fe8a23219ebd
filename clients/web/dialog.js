// Forms, and the dialogs that hold them. What goes wrong in one is shown in it.
/** @import { Child } from './dom.js' */
import { button, element } from './dom.js';
import { errorWords } from './words.js';

export class Form {
  #error = element('p', { class: 'form-error', role: 'alert' });
  #busy = false;

  /**
   * @param {Child[]} body
   * @param {Child[]} buttons
   * @param {() => unknown} submit
   */
  constructor(body, buttons, submit) {
    this.element = element('form', {}, ...body, this.#error, element('div', 'actions', ...buttons));
    this.element.addEventListener('submit', (event) => {
      event.preventDefault();
      this.attempt(submit);
    });
    // Some browsers would open the list, as the space bar does.
    this.element.addEventListener('keydown', (event) => {
      const submits = this.element.querySelector('button:not([type])') !== null;
      if (event.key === 'Enter' && event.target instanceof HTMLSelectElement && submits) {
        event.preventDefault();
        this.element.requestSubmit();
      }
    });
  }

  /**
   * For what the user asks for, so that a second press does not do it twice.
   * @param {() => unknown} action
   */
  async attempt(action) {
    if (this.#busy) {
      return;
    }
    this.#setBusy(true);
    await this.load(action);
    this.#setBusy(false);
  }

  /**
   * For filling the form, which can be used meanwhile.
   * @param {() => unknown} action
   */
  async load(action) {
    this.#error.textContent = '';
    try {
      await action();
    } catch (error) {
      if (!this.element.isConnected) {
        throw error; // the dialog was closed meanwhile, so it becomes a notice
      }
      this.#error.textContent = errorWords(error);
    }
  }

  /** @param {boolean} busy */
  #setBusy(busy) {
    this.#busy = busy;
    this.element.setAttribute('aria-busy', String(busy));
  }
}

/**
 * @param {string} label
 * @param {boolean} [danger]
 */
export function submitButton(label, danger) {
  return element('button', danger ? 'danger' : 'primary', label);
}

/**
 * @typedef {object} Question
 * @property {string} title
 * @property {Child[]} body
 * @property {string} [submit] without it there is only Close
 * @property {() => unknown} [action] the dialog closes once this has succeeded
 * @property {boolean} [danger]
 * @property {boolean} [stays] open after the action
 */

/** @type {Element | null} what had the focus before the first of the open dialogs */
let opener = null;

// The browser gives the focus back only along a chain of dialogs that are all still there.
function restoreFocus() {
  if (document.activeElement === document.body && opener instanceof HTMLElement) {
    opener.focus();
  }
}

export class Dialog {
  #element;

  /** @param {Question} question */
  constructor({ title, body, submit, action, danger, stays }) {
    const dismiss = button(submit && !stays ? 'Cancel' : 'Close', () => this.close(),
      { autofocus: danger });
    this.form = new Form(body, [dismiss, submit && submitButton(submit, danger)], async () => {
      await action?.();
      if (!stays) {
        this.#element.close('done');
      }
    });
    this.#element = element('dialog', { 'aria-label': title },
      element('h2', {}, title), this.form.element);
    /** @type {Promise<boolean>} whether the action was done */
    this.closed = new Promise((resolve) => this.#element.addEventListener('close', () => {
      this.#element.remove();
      restoreFocus();
      resolve(this.#element.returnValue === 'done');
    }));
    opener = document.querySelector('dialog') ? opener : document.activeElement;
    document.body.append(this.#element);
    this.#element.showModal();
  }

  close() {
    this.#element.close();
  }
}

/** @param {Question} question */
export function ask(question) {
  return new Dialog(question).closed;
}

/**
 * Asks before something that cannot be undone.
 * @param {string} title
 * @param {string} consequence
 * @param {string} submit
 * @param {() => unknown} action
 */
export function askIfSure(title, consequence, submit, action) {
  return ask({ title, body: [element('p', {}, consequence)], submit, action, danger: true });
}

/** For when what they were about is gone, and what they show may not be the next user's to see. */
export function closeDialogs() {
  document.querySelectorAll('dialog').forEach((dialog) => dialog.close());
}

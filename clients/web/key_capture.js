// Gives the machine what is typed or pasted while the screen has the focus.
//
// The focus is in an unseen text field, because dead keys, input methods and on-screen keyboards
// work only there.
/** @import { Keyboard } from './keyboard.js' */
import { element } from './dom.js';
import { keyOf } from './keys.js';

/** @param {string} label */
export function keyField(label) {
  return element('textarea', {
    'aria-label': label,
    autocapitalize: 'off', autocomplete: 'off', autocorrect: 'off', spellcheck: 'false',
  });
}

function hasSelection() {
  return getSelection()?.isCollapsed === false;
}

/** @param {KeyboardEvent} event */
function isForTheBrowser({ key, ctrlKey, shiftKey, altKey }) {
  const letter = ctrlKey && !altKey ? key.toLowerCase() : '';
  const pastes = letter === 'v' || (shiftKey && key === 'Insert');
  const movesFocus = key === 'Tab' && (shiftKey || ctrlKey);
  return pastes || movesFocus || (letter === 'c' && hasSelection());
}

/**
 * Shift-Tab does so by itself, unless full screen hides the controls.
 * @param {KeyboardEvent} event
 */
function leavesScreen({ key, ctrlKey, shiftKey, altKey }) {
  return key === 'Tab' ? shiftKey && document.fullscreenElement !== null
    : key === '\\' && ctrlKey && !altKey;
}

/**
 * @param {object} parts
 * @param {HTMLElement} parts.screen holds the field, and has the focus while text is selected
 * @param {HTMLTextAreaElement} parts.input
 * @param {Keyboard} parts.keyboard
 * @param {() => void} parts.leave moves the focus to the controls
 * @param {AbortSignal} parts.signal ends the capture
 */
export function captureKeys({ screen, input, keyboard, leave, signal }) {
  let controlIsDown = false;

  screen.addEventListener('keydown', (event) => {
    controlIsDown = event.ctrlKey;
    if (leavesScreen(event)) {
      event.preventDefault();
      leave();
      return;
    }
    const key = isForTheBrowser(event) ? null : keyOf(event, keyboard.hasMatrix);
    if (key === null) {
      return;
    }
    if (event.key !== 'Shift') {
      event.preventDefault();
      input.focus({ preventScroll: true });
    }
    if (event.code === '') {
      keyboard.tap(key); // from an on-screen keyboard, whose release could not be told apart
    } else {
      keyboard.press(event.code, key);
    }
  });
  screen.addEventListener('keyup', (event) => {
    controlIsDown = event.ctrlKey;
    keyboard.release(event.code);
    // Some systems tell of no release under Meta, nor of one shift key's under the other.
    if (event.key === 'Meta') {
      keyboard.releaseAll();
    } else if (!event.shiftKey) {
      ['ShiftLeft', 'ShiftRight'].forEach((code) => keyboard.release(code));
    }
  });
  screen.addEventListener('focusout', () => {
    controlIsDown = false;
    keyboard.releaseAll();
  });
  screen.addEventListener('click', () => hasSelection() || input.focus({ preventScroll: true }));
  screen.addEventListener('paste', (event) => {
    event.preventDefault();
    keyboard.type(event.clipboardData?.getData('text/plain') ?? '');
  });

  const typeInput = () => {
    const text = input.value;
    input.value = '';
    keyboard.type(text);
  };
  input.addEventListener('compositionend', typeInput);
  input.addEventListener('input', (event) => {
    if (!(event instanceof InputEvent && event.isComposing)) {
      typeInput();
    }
  });

  // Ctrl-W is an editor's key, and no page can stop it from closing the tab unasked.
  addEventListener('beforeunload', (event) => controlIsDown && event.preventDefault(), { signal });
}

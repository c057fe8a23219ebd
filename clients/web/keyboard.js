// Sends keys to the machine: taps, text, and on a T or M keys that stay down.
/** @import { Link } from './link.js' */
import { plain, PRESS, RELEASE, withControl } from './keys.js';
import { counted } from './words.js';

// The machine lets a hold lapse unless it is renewed. One that runs fast takes a renewal for a new
// press, so they come as a keyboard's repeats would.
const FIRST_RENEWAL_MS = 400;
const RENEWAL_MS = 80;

const MOST_PASTED = 60_000; // the server keeps 65,536 keys waiting
const MOST_BYTES_A_CHARACTER = 12; // four of UTF-8, each escaped
const REQUEST_OVERHEAD = 32;

export class Keyboard {
  hasMatrix = false;
  #link;
  #enabled = false;
  /** @type {Map<string, {key: number, timer: number}>} */
  #held = new Map();
  /** @type {(() => void) | null} */
  #controlUsed = null;

  /** @param {Link} link */
  constructor(link) {
    this.#link = link;
  }

  /** @param {boolean} enabled */
  setEnabled(enabled) {
    if (!enabled) {
      this.releaseAll();
    }
    this.#enabled = enabled;
  }

  /**
   * Puts Ctrl on the next key, for combinations that a browser keeps to itself.
   * @param {(() => void) | null} used null takes it off
   */
  latchControl(used) {
    this.#controlUsed = used;
  }

  /** @param {number} key */
  tap(key) {
    this.#send(this.#controlUsed ? withControl(key) : key);
    this.#controlUsed?.();
    this.#controlUsed = null;
  }

  /**
   * @param {string} finger names what holds the key, as the character may change before it goes up
   * @param {number} key
   */
  press(finger, key) {
    if (!this.hasMatrix) {
      this.tap(key);
    } else if (!this.#held.has(finger)) {
      this.#hold(finger, key, FIRST_RENEWAL_MS);
    }
  }

  /** @param {string} finger */
  release(finger) {
    const held = this.#held.get(finger);
    if (held) {
      clearTimeout(held.timer);
      this.#held.delete(finger);
      this.#send(held.key | RELEASE);
    }
  }

  releaseAll() {
    [...this.#held.keys()].forEach((finger) => this.release(finger));
  }

  /** @param {string} text */
  type(text) {
    const characters = [...plain(text)];
    if (characters.length > MOST_PASTED) {
      throw new Error(`A paste can have ${counted(MOST_PASTED, 'character')} at most. ` +
        'Upload the text as a file.');
    }
    this.releaseAll();
    if (this.#controlUsed && characters.length === 1) {
      this.tap(characters[0].codePointAt(0) ?? 0);
      return;
    }
    const room = this.#link.limits.message - REQUEST_OVERHEAD;
    const piece = Math.max(1, Math.floor(room / MOST_BYTES_A_CHARACTER));
    for (let at = 0; this.#enabled && at < characters.length; at += piece) {
      this.#link.send('text', { text: characters.slice(at, at + piece).join('') });
    }
  }

  /**
   * @param {string} finger
   * @param {number} key
   * @param {number} renewalMs
   */
  #hold(finger, key, renewalMs) {
    const timer = setTimeout(() => this.#hold(finger, key, RENEWAL_MS), renewalMs);
    this.#held.set(finger, { key, timer });
    this.#send(key | PRESS);
  }

  /** @param {number} key */
  #send(key) {
    if (this.#enabled) {
      this.#link.send('keys', { keys: key });
    }
  }
}

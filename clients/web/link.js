// The WebSocket to the server. It notices a dead line, and calls again until the visit is back.
/** @import { Fields, Limits, Message } from './protocol.js' */
import { recall, remember } from './memory.js';

const RETRY_MS = [250, 1000, 2000, 4000, 8000];
const PING_AFTER_MS = 10_000;
const ANSWER_WITHIN_MS = 10_000;
const COOKIES_WITHIN_MS = 1500;

/**
 * @typedef {{is: 'connecting' | 'online'}
 *   | {is: 'retrying', text: string}
 *   | {is: 'ended', reason: string, text: string}} LinkStatus
 */

/**
 * @typedef {object} LinkEvents
 * @property {(status: LinkStatus) => void} status
 * @property {(message: Message) => void} message
 * @property {(bytes: Uint8Array<ArrayBuffer>) => void} bytes
 */

export class Link {
  /** @type {LinkStatus} */
  status = { is: 'connecting' };
  /** @type {Limits} */
  limits = { message: 0, upload: 0 };
  #events;
  #visit = recall('sessionStorage', 'visit');
  #wasOnline = false;
  #failures = 0;
  #timer = 0;
  #attempt = new AbortController();
  /** @type {WebSocket | null} */
  #socket = null;

  /** @param {LinkEvents} events */
  constructor(events) {
    this.#events = events;
    addEventListener('online', () => this.status.is === 'retrying' && this.connect());
  }

  async connect() {
    this.#hangUp();
    if (this.status.is === 'ended') {
      this.#setStatus({ is: 'connecting' });
    }
    const { signal } = this.#attempt;
    this.#after(ANSWER_WITHIN_MS, () => this.#retry());
    try {
      // The browser may send this down a connection that died with the last. A socket gets a new
      // one, and the cookies of the last will do for it.
      const answer = await Promise.race([
        this.#askForCookies(signal), ...this.#wasOnline ? [delay(COOKIES_WITHIN_MS)] : [],
      ]);
      const refusal = answer?.ok === false ? await refusalIn(answer) : null;
      if (signal.aborted) {
        return;
      }
      if (refusal === null) {
        this.#open(signal);
      } else {
        this.#retry(refusal);
      }
    } catch {
      if (!signal.aborted) {
        this.#retry();
      }
    }
  }

  /**
   * Like every key typed into a dead line, this is lost unless the link is online.
   * @param {string} verb
   * @param {Fields} [fields]
   */
  send(verb, fields = {}) {
    const form = new URLSearchParams({ do: verb });
    for (const [name, value] of Object.entries(fields)) {
      if (value !== undefined) {
        form.set(name, String(typeof value === 'boolean' ? Number(value) : value));
      }
    }
    const text = form.toString();
    if (this.status.is === 'online') {
      if (text.length > this.limits.message) {
        throw new Error('That is too long for this server.');
      }
      this.#socket?.send(text);
    }
  }

  /** @param {Uint8Array<ArrayBuffer>} bytes */
  sendBytes(bytes) {
    this.#socket?.send(bytes);
  }

  /** @param {string} route */
  #address(route) {
    const address = new URL(`v1/${route}`, location.href);
    if (this.#visit !== '') {
      address.searchParams.set('visit', this.#visit);
    }
    return address;
  }

  /** @param {AbortSignal} signal */
  #askForCookies(signal) {
    return fetch(this.#address('session'), { method: 'POST', signal });
  }

  /** @param {AbortSignal} signal */
  #open(signal) {
    const socket = new WebSocket(this.#address('socket').href.replace(/^http/, 'ws'), 'p2000.v1');
    socket.binaryType = 'arraybuffer';
    socket.addEventListener('message', (event) => this.#receive(event.data), { signal });
    socket.addEventListener('close', () => this.#retry(), { signal });
    this.#socket = socket;
  }

  /** @param {string | ArrayBuffer} data */
  #receive(data) {
    this.#after(PING_AFTER_MS, () => {
      this.send('ping');
      this.#after(ANSWER_WITHIN_MS, () => this.#retry());
    });
    if (typeof data !== 'string') {
      this.#events.bytes(new Uint8Array(data));
      return;
    }
    /** @type {Message} */
    const message = JSON.parse(data);
    this.#events.message(message);
    if (message.type === 'hello') {
      this.#setVisit(message.visit);
      this.limits = message.limits;
      this.#wasOnline = true;
      this.#failures = 0;
      this.#setStatus({ is: 'online' });
    } else if (message.type === 'cookie') {
      // If this fails the line is down, and the next call asks again.
      this.#askForCookies(this.#attempt.signal).catch(() => {});
    } else if (message.type === 'end' && message.reason === 'stopped') {
      this.#retry('The server has stopped.');
    } else if (message.type === 'end') {
      this.#hangUp();
      if (message.reason !== 'replaced') {
        this.#setVisit('');
      }
      this.#setStatus({ is: 'ended', reason: message.reason, text: message.text });
    }
  }

  /** @param {string} visit */
  #setVisit(visit) {
    this.#visit = visit;
    remember('sessionStorage', 'visit', visit);
  }

  #retry(text = '') {
    this.#hangUp();
    const wait = RETRY_MS[Math.min(this.#failures++, RETRY_MS.length - 1)];
    // A class that lost its network together should not all call at the same moment.
    this.#after(wait * (0.5 + Math.random() / 2), () => this.connect());
    this.#setStatus({ is: 'retrying', text });
  }

  #hangUp() {
    clearTimeout(this.#timer);
    this.#attempt.abort();
    this.#attempt = new AbortController();
    this.#socket?.close();
    this.#socket = null;
  }

  /**
   * @param {number} milliseconds
   * @param {() => void} action
   */
  #after(milliseconds, action) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(action, milliseconds);
  }

  /** @param {LinkStatus} status */
  #setStatus(status) {
    this.status = status;
    this.#events.status(status);
  }
}

/**
 * @param {number} milliseconds
 * @returns {Promise<undefined>}
 */
function delay(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * The server gives its cause as plain text; a proxy in between may send a whole page.
 * @param {Response} answer
 */
async function refusalIn(answer) {
  return answer.headers.get('content-type')?.startsWith('text/plain') ? await answer.text() : '';
}

// The server as the views know it: its latest state, its screens, and a way to ask it things.
/** @import { LinkStatus } from './link.js' */
/** @import { Fields, Message, State } from './protocol.js' */
import { Display } from './display.js';
import { Link } from './link.js';
import { notify } from './notices.js';
import { Requests } from './requests.js';

const SCREEN_MESSAGE = 1;
const DOWNLOAD_MESSAGE = 2;
const SCREEN_HEADER_BYTES = 5;

export class Client {
  /** @type {State | null} */
  state = null;
  /** Counts the sockets, as each starts with no wall. */
  calls = 0;
  link = new Link({
    status: (status) => this.#statusChanged(status),
    message: (message) => this.#receive(message),
    bytes: (bytes) => this.#receiveBytes(bytes),
  });
  #requests = new Requests(this.link);
  /** @type {Map<number, Display>} */
  #displays = new Map();
  #changed;
  /** @type {State | null} of a visit that is gone, until the next state shows what went with it */
  #lost = null;

  /** @param {() => void} changed the state, or the link's status */
  constructor(changed) {
    this.#changed = changed;
  }

  /**
   * @param {string} verb
   * @param {Fields} [fields]
   * @param {File} [upload]
   */
  ask(verb, fields, upload) {
    return this.#requests.ask(verb, fields, upload);
  }

  /** @param {number} number 0, or on the wall a student's id */
  display(number) {
    const display = this.#displays.get(number) ?? new Display();
    this.#displays.set(number, display);
    return display;
  }

  /** @param {LinkStatus} status */
  #statusChanged(status) {
    if (status.is === 'online') {
      this.#requests.deliver({ type: 'pong' }); // for a request that waits for the link
    } else if (status.is === 'ended' && status.reason === 'left') {
      this.#requests.deliver({ type: 'done', id: 0 });
    } else if (status.is === 'ended') {
      this.#requests.deliver(new Error(status.text));
    } else if (status.is === 'retrying') {
      this.#requests.deliver(new Error('The connection was lost, so that may not have been done.'));
    }
    this.#changed();
  }

  /** @param {Message} message */
  #receive(message) {
    if (message.type === 'hello') {
      this.calls++;
      if (!message.resumed) {
        this.#displays.forEach((display) => display.wipe());
        this.#lost = this.state;
      }
    } else if (message.type === 'state') {
      this.#tellOfLoss(message);
      this.state = message;
      this.#changed();
    } else if (message.type === 'notice') {
      notify(message.text);
    } else if ('id' in message) {
      this.#requests.deliver(message);
    }
  }

  /** @param {State} state */
  #tellOfLoss({ user }) {
    if (this.#lost?.machine?.name === '') {
      notify('Your guest machine ended while the connection was gone.', 'error');
    } else if (this.#lost?.user && !user) {
      notify('Your login ended while the connection was gone. Your machines are kept.', 'error');
    }
    this.#lost = null;
  }

  /** @param {Uint8Array<ArrayBuffer>} bytes */
  #receiveBytes(bytes) {
    if (bytes[0] === SCREEN_MESSAGE) {
      const number = new DataView(bytes.buffer).getUint32(1, true);
      this.display(number).apply(bytes.subarray(SCREEN_HEADER_BYTES));
    } else if (bytes[0] === DOWNLOAD_MESSAGE) {
      this.#requests.deliver(bytes.subarray(1));
    }
  }
}

// Requests and their answers, one at a time, with the bytes of uploads and downloads.
/** @import { Link } from './link.js' */
/** @import { Fields, Message, Results } from './protocol.js' */
import { Progress } from './notices.js';
import { sizeWords } from './words.js';

const LARGEST_PIECE = 64 << 10;
const PIECES_UNDER_WAY = 8;

/** @typedef {Results & {received: File[]}} Answer */

export class Requests {
  #link;
  #lastId = 0;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** @type {(Message | Uint8Array<ArrayBuffer> | Error)[] | null} null between requests */
  #inbox = null;
  #wake = () => {};

  /** @param {Link} link */
  constructor(link) {
    this.#link = link;
  }

  /**
   * Rejects with an Error whose message is for the user.
   * @param {string} verb
   * @param {Fields} [fields]
   * @param {File} [upload]
   * @returns {Promise<Answer>}
   */
  ask(verb, fields = {}, upload) {
    const answer = this.#queue.then(() => this.#exchange(verb, fields, upload));
    this.#queue = answer.catch(() => {});
    return answer;
  }

  /** @param {Message | Uint8Array<ArrayBuffer> | Error} arrival */
  deliver(arrival) {
    this.#inbox?.push(arrival);
    this.#wake();
  }

  async #next() {
    let arrival;
    while ((arrival = this.#inbox?.shift()) === undefined) {
      await new Promise((resolve) => (this.#wake = () => resolve(null)));
    }
    if (arrival instanceof Error) {
      throw arrival;
    }
    return arrival;
  }

  async #nextMessage() {
    for (;;) {
      const arrival = await this.#next();
      if (arrival instanceof Uint8Array) {
        continue;
      }
      if (arrival.type === 'failed') {
        throw new Error(arrival.error);
      }
      return arrival;
    }
  }

  /**
   * @param {string} verb
   * @param {Fields} fields
   * @param {File} [upload]
   */
  async #exchange(verb, fields, upload) {
    const progress = new Progress(upload ? `Sending ${upload.name}` : 'Working');
    try {
      const bytes = upload && await this.#read(upload);
      this.#inbox = [];
      await this.#getOnline();
      this.#link.send(verb, { ...fields, id: ++this.#lastId, name: upload?.name ?? fields.name,
                              size: bytes?.length });
      const results = await this.#awaitResults(bytes ?? new Uint8Array(), progress);
      return { ...results, received: await this.#download(results, progress) };
    } finally {
      this.#inbox = null;
      progress.end();
    }
  }

  /** @param {File} file */
  async #read(file) {
    const most = this.#link.limits.upload;
    if (file.size > most) {
      throw new Error(`${file.name} is too large: this server takes ${sizeWords(most)} at most.`);
    }
    try {
      return new Uint8Array(await file.arrayBuffer());
    } catch {
      throw new Error(`${file.name} cannot be read. Is it a folder?`);
    }
  }

  // The server hangs up on a lobby that is left alone, and the next request calls it again.
  async #getOnline() {
    if (this.#link.status.is === 'ended' && this.#link.status.reason === 'idle') {
      this.#link.connect();
      await this.#nextMessage();
    }
    if (this.#link.status.is !== 'online') {
      throw new Error('There is no connection to the server.');
    }
  }

  /**
   * @param {Uint8Array<ArrayBuffer>} upload
   * @param {Progress} progress
   */
  async #awaitResults(upload, progress) {
    const piece = Math.min(LARGEST_PIECE, this.#link.limits.message);
    let sent = 0;
    for (;;) {
      const message = await this.#nextMessage();
      if (message.type === 'done') {
        return message;
      }
      const arrived = message.type === 'progress' ? message.bytes : 0;
      progress.show(arrived, upload.length);
      for (; sent < Math.min(upload.length, arrived + PIECES_UNDER_WAY * piece); sent += piece) {
        this.#link.sendBytes(upload.subarray(sent, sent + piece));
      }
    }
  }

  /**
   * @param {Results} results
   * @param {Progress} progress
   */
  async #download({ download = [] }, progress) {
    const total = download.reduce((sum, { size }) => sum + size, 0);
    const pieces = [];
    for (let arrived = 0; arrived < total;) {
      progress.show(arrived, total, `Fetching ${download.length > 1 ? 'files' : download[0].name}`);
      const piece = await this.#next();
      if (piece instanceof Uint8Array) {
        pieces.push(piece);
        arrived += piece.length;
      }
    }
    const whole = new Blob(pieces);
    let end = 0;
    return download.map(({ name, size }) => new File([whole.slice(end, end += size)], name));
  }
}

// One of the server's screens, put together from its records: dots, text, lights and sound.

const FORMAT = 1;
const TILE = 2;
const CELLS = 3;
const TEXT = 4;
const LIGHTS = 6;
const BELL = 7;
const BEEPER = 8;
const RECORD_HEADER_BYTES = 5;
const COLOURS = 8;

const utf8 = new TextDecoder();

/**
 * @typedef {object} DisplayListener
 * @property {() => void} [picture]
 * @property {(lights: number) => void} [lights]
 * @property {() => void} [bell]
 * @property {(microseconds: number[]) => void} [beeper]
 */

/** @param {Uint8Array} bytes */
function viewOf(bytes) {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export class Display {
  columns = 0;
  rows = 0;
  width = 0;
  height = 0;
  litMs = 0;
  darkMs = 0;
  /** @type {string[]} */
  text = [];
  /** @type {Set<DisplayListener>} */
  listeners = new Set();
  #tileWidth = 0;
  #tileHeight = 0;
  /** @type {Map<number, Uint8Array>} */
  #tiles = new Map();
  #dots = new Uint8Array();
  #palette = new Uint32Array(16);

  /** @param {Uint8Array} records */
  apply(records) {
    const view = viewOf(records);
    let redraw = false;
    for (let at = 0; at < records.length;) {
      const type = records[at];
      const start = at + RECORD_HEADER_BYTES;
      at = start + view.getUint32(at + 1, true);
      this.#applyRecord(type, records.subarray(start, at));
      redraw ||= type <= TEXT;
    }
    if (redraw) {
      this.listeners.forEach((listener) => listener.picture?.());
    }
  }

  /** So that the next user of this tab gets no glimpse of it. */
  wipe() {
    this.#dots.fill(0);
    this.text = [];
    this.listeners.forEach((listener) => listener.picture?.());
  }

  /**
   * @param {ImageData} image of the picture's size
   * @param {boolean} lit the phase of flashing text and the cursor
   * @returns the band of lines that it changed, and whether the other phase looks different
   */
  paint(image, lit) {
    const pixels = new Uint32Array(image.data.buffer);
    const dots = this.#dots;
    const palette = this.#palette;
    const shift = lit ? 0 : 4;
    let differences = 0;
    let first = -1;
    let last = -1;
    for (let i = 0; i < dots.length; i++) {
      const pixel = palette[dots[i] >> shift & 15];
      differences |= dots[i] ^ dots[i] >> 4;
      if (pixels[i] !== pixel) {
        pixels[i] = pixel;
        first = first < 0 ? i : first;
        last = i;
      }
    }
    const top = Math.floor(first / this.width);
    const lines = first < 0 ? 0 : Math.floor(last / this.width) + 1 - top;
    return { top, lines, flashes: (differences & 15) !== 0 };
  }

  /**
   * @param {number} type
   * @param {Uint8Array} body
   */
  #applyRecord(type, body) {
    const view = viewOf(body);
    if (type === FORMAT) {
      this.#setFormat(body);
      this.listeners.forEach((listener) => listener.lights?.(0));
    } else if (type === TILE) {
      this.#tiles.set(view.getUint16(0, true), this.#unpackTile(body.subarray(2)));
    } else if (type === CELLS) {
      for (let at = 2, place = view.getUint16(0, true); at < body.length; at += 2, place++) {
        this.#placeTile(place, view.getUint16(at, true));
      }
    } else if (type === TEXT) {
      this.text[body[0]] = utf8.decode(body.subarray(1));
    } else if (type === LIGHTS) {
      this.listeners.forEach((listener) => listener.lights?.(view.getUint16(0, true)));
    } else if (type === BELL) {
      this.listeners.forEach((listener) => listener.bell?.());
    } else if (type === BEEPER) {
      const edges = Array.from({ length: body.length / 4 }, (_, i) => view.getUint32(4 * i, true));
      this.listeners.forEach((listener) => listener.beeper?.(edges));
    }
  }

  /** @param {Uint8Array} body */
  #setFormat(body) {
    [this.columns, this.rows, this.#tileWidth, this.#tileHeight] = body;
    this.litMs = viewOf(body).getUint16(4, true);
    this.darkMs = viewOf(body).getUint16(6, true);
    const channels = new Uint8Array(this.#palette.buffer).fill(255);
    for (let colour = 0; colour < COLOURS; colour++) {
      channels.set(body.subarray(8 + 3 * colour, 11 + 3 * colour), 4 * colour);
    }
    this.width = this.columns * this.#tileWidth;
    this.height = this.rows * this.#tileHeight;
    this.#dots = new Uint8Array(this.width * this.height);
    this.#tiles.clear();
    this.text = [];
  }

  /** @param {Uint8Array} packed */
  #unpackTile(packed) {
    const count = packed[0];
    const indexes = packed.subarray(1 + count);
    const bits = [0, 1, 2, 4].find((width) => count <= 1 << width) ?? 8;
    return new Uint8Array(this.#tileWidth * this.#tileHeight).map((_, i) => {
      const at = i * bits;
      return packed[1 + (indexes[at >> 3] >> (8 - bits - at % 8) & (1 << bits) - 1)];
    });
  }

  /**
   * @param {number} place
   * @param {number} number
   */
  #placeTile(place, number) {
    const tile = this.#tiles.get(number);
    const width = this.#tileWidth;
    const top = Math.floor(place / this.columns) * this.#tileHeight;
    const left = place % this.columns * width;
    for (let y = 0; tile && y < this.#tileHeight; y++) {
      this.#dots.set(tile.subarray(y * width, (y + 1) * width), (top + y) * this.width + left);
    }
  }
}

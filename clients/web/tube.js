// A canvas that shows a display at 4:3, and can make it flash.
//
// Each dot becomes a whole number of the canvas's pixels, the fewest that are no coarser than the
// device's. The browser's smooth shrinking then softens only the edges, so strokes stay even.
// That would drop whole strokes from a small one, which is averaged here. It never flashes.
/** @import { Display } from './display.js' */
import { element } from './dom.js';

export class Tube {
  canvas = element('canvas', { class: 'tube', 'aria-hidden': 'true', width: 4, height: 3 });
  #display;
  #isSmall;
  #dots = element('canvas');
  #image = new ImageData(1, 1);
  #frame = 0;
  #flashTimer = 0;
  #listener = { picture: () => this.#drawSoon() };
  #resizes = new ResizeObserver(() => this.#drawSoon());

  /**
   * @param {Display} display
   * @param {{isSmall: boolean}} options
   */
  constructor(display, { isSmall }) {
    this.#isSmall = isSmall;
    this.#display = display;
    display.listeners.add(this.#listener);
    this.#resizes.observe(this.canvas);
    addEventListener('resize', this.#listener.picture); // zooming may change only the pixel ratio
  }

  close() {
    this.#display.listeners.delete(this.#listener);
    this.#resizes.disconnect();
    removeEventListener('resize', this.#listener.picture);
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#flashTimer);
  }

  #drawSoon() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
    });
  }

  #draw() {
    const { width, height, litMs, darkMs } = this.#display;
    if (width === 0) {
      return;
    }
    if (this.#image.width !== width || this.#image.height !== height) {
      this.#image = new ImageData(width, height);
      Object.assign(this.#dots, { width, height });
    }
    const period = this.#isSmall ? 0 : litMs + darkMs;
    const phase = period > 0 ? performance.now() % period : 0;
    const lit = phase <= litMs;
    clearTimeout(this.#flashTimer);
    const { top, lines, flashes } = this.#display.paint(this.#image, lit);
    if (flashes && period > 0) {
      this.#flashTimer = setTimeout(() => this.#drawSoon(), (lit ? litMs : period) - phase);
    }
    this.#dots.getContext('2d')?.putImageData(this.#image, 0, 0, 0, top, width, lines);
    if (this.#fit() || (this.#isSmall && lines > 0)) {
      this.#copy(0, height);
    } else if (lines > 0) {
      this.#copy(top, lines);
    }
  }

  /** Returns whether the canvas got another size, which blanks it. */
  #fit() {
    const { canvas } = this;
    const width = this.#pixelsFor(this.#dots.width, canvas.clientWidth);
    const height = this.#pixelsFor(this.#dots.height, canvas.clientHeight);
    const differs = canvas.width !== width || canvas.height !== height;
    if (differs) {
      Object.assign(canvas, { width, height });
    }
    return differs;
  }

  /**
   * @param {number} dots
   * @param {number} cssPixels
   */
  #pixelsFor(dots, cssPixels) {
    const step = this.#isSmall ? 1 : dots;
    return step * Math.max(1, Math.ceil(cssPixels * devicePixelRatio / step));
  }

  /**
   * @param {number} top
   * @param {number} lines
   */
  #copy(top, lines) {
    const scale = this.canvas.height / this.#dots.height;
    const context = this.canvas.getContext('2d', { alpha: false });
    if (context) {
      context.imageSmoothingEnabled = this.#isSmall;
      context.imageSmoothingQuality = 'high';
      context.drawImage(this.#dots, 0, top, this.#dots.width, lines,
        0, top * scale, this.canvas.width, lines * scale);
    }
  }
}

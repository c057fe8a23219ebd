// One headless Chromium for all tests. Each tab has cookies of its own, and is used again by the
// next test, since a new one takes a second of processor time.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { Tab } from './tab.js';

const PATIENCE_MS = 60_000;
const SMALL_WINDOW = { viewport: { width: 800, height: 420 }, deviceScaleFactor: 1.25 };

function findChromium() {
  const found = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  assert.ok(found, 'There is no chromium on the PATH.');
  return found;
}

/** Runs in the page, and keeps each sound that it plays in `sounds`. */
function recordSound() {
  window.sounds = [];
  for (const { prototype } of [AudioBufferSourceNode, OscillatorNode]) {
    const { start } = prototype;
    prototype.start = function record(when) {
      const samples = this.buffer?.getChannelData(0);
      window.sounds.push({ rate: this.context.sampleRate, samples });
      start.call(this, when);
    };
  }
}

export class Browser {
  #server;
  #chromium;
  #window;
  #faults = [];
  #pages = [];
  #inUse = 0;

  constructor(server, window = SMALL_WINDOW) {
    this.#window = window;
    this.#server = server;
  }

  async start() {
    this.#chromium = await chromium.launch({
      executablePath: findChromium(),
      // The first two features are pages of the address bar, which would be loaded for each tab.
      args: ['--disable-gpu', '--disable-quic',
        '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,PaintHolding,RenderDocument'],
    });
  }

  async stop() {
    await this.#chromium?.close();
  }

  /** A tab in the lobby. `port` is another way to the server. */
  async open(port = this.#server.port) {
    const page = await (this.#pages[this.#inUse++] ??= this.#newPage());
    const address = `http://127.0.0.1:${port}/`;
    const tab = new Tab(page);
    if (page.url() === address) {
      await tab.leave();
    } else {
      await page.context().clearCookies();
      await page.goto(address);
    }
    return tab;
  }

  endTest() {
    this.#inUse = 0;
    assert.deepEqual(this.#faults.splice(0), []);
  }

  async #newPage() {
    const context = await this.#chromium.newContext(this.#window);
    context.setDefaultTimeout(PATIENCE_MS);
    await context.addInitScript(recordSound);
    const page = await context.newPage();
    // A plain Error is a refusal that the page shows to the user.
    page.on('pageerror', (error) => error.name !== 'Error' && this.#faults.push(error.stack));
    page.on('console', (line) => /Content.Security/.test(line.text()) &&
      this.#faults.push(line.text()));
    return page;
  }
}

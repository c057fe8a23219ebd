// A network between the browser and the server that a test can cut.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

export class Relay {
  port = 0;
  bytesToBrowser = 0;
  #isCut = false;
  #sockets = new Set();
  #listener;

  constructor(serverPort) {
    this.#listener = createServer({ noDelay: true }, (browser) => {
      if (this.#isCut) {
        browser.destroy();
        return;
      }
      const server = connect({ port: serverPort, host: '127.0.0.1', noDelay: true });
      server.on('data', (bytes) => (this.bytesToBrowser += bytes.length));
      this.#join(browser, server);
      this.#join(server, browser);
    });
  }

  async start() {
    await once(this.#listener.listen(0, '127.0.0.1').unref(), 'listening');
    this.port = this.#listener.address().port;
    return this;
  }

  cut() {
    this.#isCut = true;
    this.#sockets.forEach((socket) => socket.destroy());
  }

  /** The present connections go silent, and neither end is told. */
  stall() {
    this.#sockets.forEach((socket) => socket.unpipe().resume());
  }

  mend() {
    this.#isCut = false;
  }

  #join(from, to) {
    this.#sockets.add(from);
    from.on('error', () => to.destroy());
    from.on('close', () => this.#sockets.delete(from));
    from.pipe(to);
  }
}

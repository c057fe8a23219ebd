// A real server on a free port, with a state folder of its own.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const CONFIG = `
[logins]
hash-memory = 8 KB
hash-passes = 1
failure-delay = 0
`;

export class Server {
  port = 0;
  #program;
  #process;
  #log = '';
  #folder = mkdtempSync(join(tmpdir(), 'p2000-page-'));

  constructor(program) {
    this.#program = program;
  }

  async start() {
    this.#process = spawn(this.#program, [
      'serve', '--web', '127.0.0.1:0', '--state', this.path('state'),
      '--config', this.write('p2000.ini', CONFIG),
    ], { stdio: ['ignore', 'inherit', 'pipe'] });
    process.on('exit', () => this.#process.kill());
    this.port = await new Promise((resolve, reject) => {
      this.#process.on('exit', () => reject(new Error(`The server ended:\n${this.#log}`)));
      this.#process.stderr.on('data', (text) => {
        this.#log += text;
        const found = /listening for \w+ on 127\.0\.0\.1:(\d+)\D/.exec(this.#log);
        if (found) {
          resolve(Number(found[1]));
        }
      });
    });
  }

  // The exit status tells of whatever the sanitizers found.
  async stop() {
    if (this.#process.kill()) {
      await once(this.#process, 'close');
    }
    rmSync(this.#folder, { recursive: true, force: true });
    assert.equal(this.#process.exitCode, 0, this.#log);
  }

  path(name) {
    return join(this.#folder, name);
  }

  write(name, contents) {
    writeFileSync(this.path(name), contents);
    return this.path(name);
  }

  async p2000(...words) {
    return (await promisify(execFile)(this.#program, words)).stdout;
  }

  ctl(...words) {
    return this.p2000('ctl', '--state', this.path('state'), ...words);
  }

  /** Returns the first password. */
  async addUser(name, ...options) {
    return /\w{4}-\w{4}-\w{4}/.exec(await this.ctl('user', 'add', name, ...options))[0];
  }
}

// The page in headless Chromium, against the real server: node tests/web/run.js build/p2000
import { after, afterEach, before, describe } from 'node:test';
import { Browser } from './browser.js';
import { accountTests } from './test_accounts.js';
import { classTests } from './test_class.js';
import { connectionTests } from './test_connection.js';
import { fileTests } from './test_files.js';
import { screenTests } from './test_screens.js';
import { Server } from './server.js';

describe('the page', () => {
  const server = new Server(process.argv[2]);
  const browser = new Browser(server);
  before(() => Promise.all([server.start(), browser.start()]));
  afterEach(() => browser.endTest());
  after(async () => {
    await browser.stop();
    await server.stop();
  });
  // The last takes over its tab's clock, and stops the server.
  for (const tests of [screenTests, accountTests, fileTests, classTests, connectionTests]) {
    tests(browser, server);
  }
});

// A network that fails.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Relay } from './relay.js';

export function connectionTests(browser, server) {
  it('is quiet while idle, and keeps a guest’s machine through a drop and a reload', async () => {
    const relay = await new Relay(server.port).start();
    const tab = await browser.open(relay.port);
    await tab.beGuest('c');
    await tab.enter('BASIC\nA=6:PRINT "SET";A\n');
    await tab.screenShows('SET 6');
    const before = relay.bytesToBrowser;
    await sleep(1000);
    assert.ok(relay.bytesToBrowser - before < 500, `${relay.bytesToBrowser - before} idle bytes`);

    relay.cut();
    await tab.see('Reconnecting');
    relay.mend();
    await tab.page.getByText('Reconnecting').waitFor({ state: 'detached' });
    await tab.enter('PRINT "BACK";A*7\n');
    await tab.screenShows('BACK 42');

    await tab.page.clock.install();
    await tab.page.reload();
    await tab.screenShows('BACK 42');
    relay.stall();
    await tab.page.clock.pauseAt(Date.now() + 15_000); // the ping goes out
    await tab.page.clock.fastForward(10_000); // and gets no answer
    await tab.see('Reconnecting');
    await tab.page.clock.resume();
    await tab.page.getByText('Reconnecting').waitFor({ state: 'detached' });
    await tab.enter('PRINT "AGAIN";A*9\n');
    await tab.screenShows('AGAIN 54');

    await server.stop();
    await tab.see('The server has stopped. Reconnecting');
  });
}

// Logging in, a user's machines, and what they may do with them.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { PASSWORD } from './tab.js';

export function accountTests(browser, server) {
  it('logs in, and runs a BASIC program on each model', async () => {
    const first = await server.addUser('anna');
    const tab = await browser.open();
    await tab.logIn('anna', 'not her password');
    await tab.page.locator('.form-error:not(:empty)').waitFor();
    await tab.logInFirst('anna', first);
    for (const model of ['c', 't', 'm']) {
      await tab.makeMachine(model);
      await tab.hurry();
      await tab.enter(`${model === 'c' ? 'BASIC\n' : ''}10 FOR I=1 TO 10:S=S+I*I:NEXT\n`);
      await tab.enter('20 PRINT “SQUARES”;S\nRUN');
      await tab.page.keyboard.press('Enter');
      await tab.screenShows('SQUARES 385');
      await tab.click('Home');
    }

    await tab.click('Log out');
    await tab.logIn('anna', PASSWORD);
    await tab.click('anna-3');
    await tab.screenShows('SQUARES 385');
  });

  it('goes back to a snapshot, and lets another user watch', async () => {
    const [owner, watcher, ...first] = await Promise.all([
      browser.open(), browser.open(), server.addUser('bram'), server.addUser('noor'),
    ]);
    await Promise.all([owner.logInFirst('bram', first[0]), watcher.logInFirst('noor', first[1])]);
    await owner.makeMachine('c');
    await owner.click('Snapshots');
    await owner.fill('Name for a new one', 'clean');
    await owner.click('Save');
    await owner.see('Go back');
    await owner.click('Close');

    await owner.click('Share');
    await owner.fill('User', 'noor');
    await owner.click('Let in');
    await owner.see('may watch');
    await owner.click('Close');
    await watcher.click('bram');
    await watcher.see('You may watch it');
    await watcher.enter('NOOR');
    await owner.enter('BRAM');
    await watcher.screenShows('A>BRAM');
    assert.doesNotMatch(await owner.screenText(), /NOOR/);

    await owner.click('Snapshots');
    await owner.click('Go back…');
    await owner.click(/^Go back$/);
    await watcher.screenShows('BRAM', false);
  });
}

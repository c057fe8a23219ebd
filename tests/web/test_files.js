// Files and media, in and out.
import assert from 'node:assert/strict';
import { readFileSync, truncateSync } from 'node:fs';
import { it } from 'node:test';

export function fileTests(browser, server) {
  it('uploads and downloads files, a disk, the printout and a screenshot', async () => {
    const tab = await browser.open();
    await tab.beGuest('c');
    await tab.hurry();
    const data = Buffer.from(Array.from({ length: 1200 * 128 }, (_, i) => i * i >> 5));
    await tab.upload('Upload', server.write('data.bin', data));
    await tab.see('data.bin is on drive A');
    await tab.drop('print (1).bas', '10 LPRINT "ON PAPER";6*7\r\n20 SYSTEM\r\n');
    await tab.click('Copy it');
    await tab.see('PRINT1.BAS is on drive A');
    await tab.click('Download');
    assert.deepEqual((await tab.download('DATA.BIN')).bytes, data);
    await tab.click('Close');

    await tab.page.evaluate(() => new MutationObserver(() => {
      window.lit ??= document.querySelector('.drive:has(.lit)')?.textContent;
    }).observe(document.body, { subtree: true, attributeFilter: ['class'] }));
    await tab.enter('BASIC PRINT1\n');
    await tab.until(() => window.lit?.startsWith('Floppy 1'));
    await tab.click('Printout');
    await tab.see('ON PAPER');
    assert.match((await tab.download('Download')).bytes.toString(), /^ON PAPER/);
    assert.equal((await tab.download('Screenshot')).bytes.toString('latin1', 1, 4), 'PNG');

    const image = server.path('work.img');
    await server.p2000('disk', 'new', image);
    await server.p2000('disk', 'put', image, server.write('letter.txt', 'Dear reader\r\n'));
    await tab.drop('work.img', readFileSync(image));
    await tab.page.locator('dialog select').press('Enter');
    await tab.see('work.img is inserted');
    await tab.enter('\x03TYPE B:LETTER.TXT\n');
    await tab.screenShows('Dear reader');
    await tab.click('Floppy 2');
    assert.deepEqual((await tab.download('Download the image')).bytes, readFileSync(image));

    truncateSync(server.write('huge.txt', ''), 1 << 30);
    await tab.upload('Upload', server.path('huge.txt'));
    await tab.see('huge.txt is too large');
  });

  it('inserts a tape that is dropped, and says what is wrong with a bad one', async () => {
    const tape = server.path('sums.cas');
    await server.p2000('tape', 'put', tape, server.write('sum.bas', '10 PRINT "LOADED";6*7\n'));
    const tab = await browser.open();
    await tab.beGuest('t');
    await tab.hurry();
    await tab.drop('broken.cas', 'no tape');
    await tab.page.locator('.notice.error', { hasText: 'broken.cas' }).waitFor();
    await tab.drop('sums.cas', readFileSync(tape));
    await tab.see('sums.cas is inserted');
    await tab.enter('RUN "sum"\n');
    await tab.screenShows('LOADED 42');

    await tab.click('Tape');
    await tab.click('Throw away…');
    await tab.click(/^Throw away$/);
    await tab.see('empty');
    await tab.click('Cartridge');
    await tab.click('Restart');
    await tab.screenShows('LOADED 42', false);
  });
}

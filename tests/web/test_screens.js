// The picture, the keys and the sound.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';

const GRAPHICS = [
  'BASIC', 'CLS:SCREEN 1:FOR I=1 TO 3:CIRCLE (128,126),I*30,I:LINE (0,I)-(255,I*80),I:NEXT',
  'PRINT "DRAWN";6*7',
];

const TELETEXT = [
  'PRINT CHR$(12);CHR$(132)CHR$(157)CHR$(131)CHR$(141)"Tall":PRINT:PRINT CHR$(136)"Flash"',
  'PRINT CHR$(145)"abc123"CHR$(154)"xyz"CHR$(134)"DRAWN";6*7',
];

/** Leaves `differences()` in the page: the pixels of the canvas that are not the PNG's dot. */
async function compareWith(tab, png) {
  await tab.page.evaluate(async (base64) => {
    const image = new Image();
    image.src = `data:image/png;base64,${base64}`;
    await image.decode();
    const pixelsOf = (source) => {
      const { width, height } = source;
      const context = new OffscreenCanvas(width, height).getContext('2d');
      context.drawImage(source, 0, 0);
      return new Uint32Array(context.getImageData(0, 0, width, height).data.buffer);
    };
    const dots = pixelsOf(image);
    window.differences = () => {
      const canvas = document.querySelector('canvas');
      const [across, down] = [canvas.width / image.width, canvas.height / image.height];
      if (!Number.isInteger(across) || !Number.isInteger(down)) {
        return Infinity;
      }
      const pixels = pixelsOf(canvas);
      let count = 0;
      for (let y = 0, at = 0; y < canvas.height; y++) {
        const row = Math.floor(y / down) * image.width;
        for (let x = 0; x < canvas.width; x++) {
          count += pixels[at++] === dots[row + Math.floor(x / across)] ? 0 : 1;
        }
      }
      return count;
    };
  }, png.toString('base64'));
}

export function screenTests(browser, server) {
  async function showsAsScreenshot(model, lines) {
    const file = server.path(`${model}.png`);
    const [tab] = await Promise.all([
      browser.open(),
      server.p2000('run', '--model', model, ...model === 'c' ? ['--copower', '0'] : [],
        '--type', `${lines.join('\\r')}\\r`, '--wait', 'DRAWN 42', '--run', '1',
        '--screenshot', file),
    ]);
    await tab.beGuest(model);
    await tab.hurry();
    await compareWith(tab, readFileSync(file));
    assert.ok(await tab.page.evaluate(() => window.differences()) > 1000);
    await tab.enter(`${lines.join('\n')}\n`);
    await tab.screenShows('DRAWN 42');
    await tab.until(() => window.differences() === 0);

    const shape = await tab.page.locator('canvas').evaluate((canvas) => ({
      ratio: canvas.clientWidth / canvas.clientHeight,
      fineness: Math.min(canvas.width / canvas.clientWidth, canvas.height / canvas.clientHeight) /
        devicePixelRatio,
    }));
    assert.ok(Math.abs(shape.ratio - 4 / 3) < 0.01 && shape.fineness >= 1, JSON.stringify(shape));
    return tab;
  }

  it('draws graphics as --screenshot does, and rings the bell', async () => {
    const tab = await showsAsScreenshot('c', GRAPHICS);
    await tab.page.keyboard.type('BEEP\n');
    await tab.until(() => window.sounds.length === 1);
    await tab.click('Mute');
    await tab.enter('BEEP:PRINT 6*9\n');
    await tab.screenShows(' 54');
    assert.equal(await tab.page.evaluate(() => window.sounds.length), 1);
    await tab.click('Mute');
  });

  it('draws teletext as --screenshot does, and makes it flash', async () => {
    const tab = await showsAsScreenshot('t', TELETEXT);
    await tab.until(() => window.differences() > 0);
  });

  it('gives a T the characters typed, keys that stay down, and its beeper', async () => {
    const tab = await browser.open();
    const { keyboard } = tab.page;
    await tab.beGuest('t');

    // Shift is on other keys of a P2000, and the third of these overlaps the second.
    await keyboard.down('Shift');
    await keyboard.press('Semicolon');
    await keyboard.down('KeyA');
    await keyboard.up('Shift');
    await keyboard.down('KeyB');
    await keyboard.up('KeyA');
    await keyboard.up('KeyB');
    await keyboard.press('Equal');
    await tab.screenShows(':Ab=');
    await tab.page.getByRole('button', { name: 'STOP' }).click();

    // With no key to wait for, INP(0) has the bits of all rows: left is 1, and up is 4.
    await tab.hurry();
    await tab.enter('\n1 PRINT CHR$(12)"KEYS";255-INP(0):FOR I=1 TO 40:NEXT:GOTO 1\nRUN\n');
    await tab.screenShows('KEYS 0');
    await tab.page.getByLabel('Speed').selectOption('1');
    await keyboard.down('ArrowLeft');
    await keyboard.down('ArrowUp');
    await tab.screenShows('KEYS 5');
    await keyboard.up('ArrowLeft');
    await tab.screenShows('KEYS 4');
    await keyboard.press('Shift+Tab'); // the focus leaves while a key is down
    await tab.screenShows('KEYS 0');
    await keyboard.up('ArrowUp');
    assert.equal(await tab.page.locator('.panel :focus').count(), 1);

    await keyboard.press('Tab');
    await keyboard.press('Control+c');
    await tab.screenShows('Ok');
    await tab.page.evaluate(() => (window.sounds = []));
    await tab.enter('PRINT CHR$(7)\n');
    // The monitor's beep is 128 periods of about 730 Hz, and each edge has a weight of one.
    await tab.until(() => window.sounds.flatMap(({ samples }) => [...samples])
      .reduce((sum, sample) => sum + Math.abs(sample), 0) > 254.5);
    const seconds = await tab.page.evaluate(() =>
      window.sounds.reduce((sum, { samples, rate }) => sum + samples.length / rate, 0));
    assert.ok(Math.abs(seconds - 128 / 730) < 0.03, `the beep lasted ${seconds} s`);
  });
}

// What a user does on the page, by the names that they see.
import { readFile } from 'node:fs/promises';

export const PASSWORD = 'a password of my own';

/** The lobby's kinds, and how each starts. */
export const KINDS = {
  c: { index: 1, prompt: 'A>' },
  t: { index: 2, prompt: 'Ok' },
  m: { index: 3, prompt: 'Ok' },
};

export class Tab {
  constructor(page) {
    this.page = page;
  }

  // A pointer's click waits for several frames, and these tests are about what follows it.
  click(name) {
    return this.page.locator(':is(dialog:not(:has(~ dialog)), body:not(:has(dialog))) button')
      .filter({ hasText: name, visible: true }).last().dispatchEvent('click');
  }

  fill(label, text) {
    return this.page.getByLabel(label).last().fill(text);
  }

  see(text) {
    return this.until((wanted) => document.body.innerText.includes(wanted), text);
  }

  async logIn(name, password) {
    await this.fill('Name', name);
    await this.fill('Password', password);
    await this.page.keyboard.press('Enter');
  }

  async logInFirst(name, firstPassword) {
    await this.logIn(name, firstPassword);
    await this.fill('New password', PASSWORD);
    await this.fill('Once more', PASSWORD);
    await this.page.keyboard.press('Enter');
  }

  async leave() {
    await this.page.evaluate(() => {
      document.querySelectorAll('dialog').forEach((dialog) => dialog.close());
      document.querySelector('nav > :last-child').click();
      document.querySelector('dialog[open] .danger')?.click(); // a guest is asked first
    });
    await this.until(() => document.querySelector('.lobby'));
  }

  async beGuest(model) {
    await this.page.locator('.machine-card').nth(KINDS[model].index).dispatchEvent('click');
    await this.screenShows(KINDS[model].prompt);
  }

  async makeMachine(model) {
    await this.click('New machine');
    await this.page.getByLabel('Kind').selectOption({ index: KINDS[model].index });
    await this.click('Make it');
    await this.screenShows(KINDS[model].prompt);
  }

  async hurry() {
    await this.page.getByLabel('Speed').selectOption('10');
  }

  focusScreen() {
    return this.page.getByLabel('Keyboard of the machine').focus();
  }

  /** In one piece, as an input method or a paste gives it. */
  async enter(text) {
    await this.focusScreen();
    await this.page.keyboard.insertText(text);
  }

  screenText() {
    return this.page.getByLabel('Screen text').textContent();
  }

  async screenShows(text, shown = true) {
    try {
      await this.until(([wanted, there]) =>
        document.querySelector('.screen-text')?.textContent.includes(wanted) === there,
      [text, shown]);
    } catch (cause) {
      throw new Error(`Waiting for ${text} in:\n${await this.page.innerText('body')}`, { cause });
    }
  }

  /** Runs the check in the page until it holds. */
  until(check, argument) {
    return this.page.waitForFunction(check, argument, { polling: 50 });
  }

  async upload(buttonName, file) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.page.getByRole('button', { name: buttonName }).click();
    await (await chooser).setFiles(file);
  }

  drop(name, bytes) {
    return this.page.evaluate(([fileName, base64]) => {
      const dataTransfer = new DataTransfer();
      const contents = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      dataTransfer.items.add(new File([contents], fileName));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    }, [name, Buffer.from(bytes).toString('base64')]);
  }

  async download(buttonName) {
    const [file] = await Promise.all([this.page.waitForEvent('download'), this.click(buttonName)]);
    const path = await file.path();
    return { name: file.suggestedFilename(), path, bytes: await readFile(path) };
  }
}

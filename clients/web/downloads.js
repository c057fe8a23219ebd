// Getting things out of a machine: files, images, what it printed and its picture.
/** @import { Client } from './client.js' */
/** @import { Fields } from './protocol.js' */
import { ask, Dialog } from './dialog.js';
import { button, choice, element, field, hint, row } from './dom.js';
import { save, saveAll } from './local_files.js';
import { driveName, sizeWords } from './words.js';

const PREVIEW_BYTES = 16 << 10;

/**
 * @param {Client} client
 * @param {string} verb
 * @param {Fields} [fields]
 */
export async function download(client, verb, fields) {
  const { received } = await client.ask(verb, fields);
  await saveAll(received, client.state?.machine?.name || 'p2000');
}

/** @param {Client} client */
export function showFiles(client) {
  const loaded = client.state?.machine?.drives.filter(({ medium }) => medium !== null) ?? [];
  if (loaded.length === 0) {
    throw new Error('There is no disk or tape in this machine.');
  }
  const first = loaded.find(({ kind }) => kind === 'tape') ?? loaded[0];
  const drives = choice(loaded.map((drive) => [drive.name, driveName(drive)]), first.name);
  const list = element('ul', 'list scrolls');
  /**
   * @param {string} verb
   * @param {string} [file]
   */
  const get = (verb, file) =>
    dialog.form.attempt(() => download(client, verb, { drive: drives.value, file }));
  const fill = () => dialog.form.load(async () => {
    list.replaceChildren();
    const drive = drives.value;
    const { files = [] } = await client.ask('files', { drive });
    if (drives.value !== drive) {
      return; // another was chosen meanwhile
    }
    list.replaceChildren(...files.map(({ name, size }) => element('li', {},
      button(name, () => get('get', name), 'link'), element('span', 'hint', sizeWords(size)))));
    if (files.length === 0) {
      list.append(element('li', {}, hint('No files.')));
    }
  });
  /** @type {Dialog} */
  const dialog = new Dialog({
    title: 'Download',
    body: [field('From', drives), list, row(
      button('All files', () => get('get', '*')),
      button('The whole image', () => get('get-medium')))],
  });
  drives.addEventListener('change', fill);
  return fill();
}

/** @param {Client} client */
export async function showPrintout(client) {
  const { received: [printout] } = await client.ask('get-printout');
  const start = await printout.slice(0, PREVIEW_BYTES).text();
  const clear = element('input', { type: 'checkbox', checked: true });
  return ask({
    title: `Printout (${sizeWords(printout.size)})`,
    body: [
      element('pre', { class: 'paper scrolls', tabindex: 0 }, start.replace(/[^\P{Cc}\n\t]/gu, '')),
      element('label', 'check', clear, 'Start a new printout afterwards'),
    ],
    submit: 'Download',
    action: async () => {
      const { received: [whole] } = await client.ask('get-printout', { clear: clear.checked });
      save(whole, whole.name);
    },
  });
}

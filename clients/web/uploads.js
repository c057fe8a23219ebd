// Getting a file into a machine: as a file on its disk or tape, as a medium, or as a cartridge.
/** @import { Client } from './client.js' */
/** @import { Machine } from './protocol.js' */
import { ask } from './dialog.js';
import { choice, element, field } from './dom.js';
import { notify } from './notices.js';
import { aboutFile, driveName, errorWords } from './words.js';

const LARGEST_CARTRIDGE = 16 << 10;
const LARGEST_FLOPPY = 2 << 20;

/**
 * Images have no signature, so this goes by the name and the size. The user has the last word on
 * all but a tape, and the server checks the contents.
 * @param {File} file
 * @param {Machine} machine
 */
function guessKind({ name, size }, { model }) {
  if (/\.(cas|p2000t)$/i.test(name) && model !== 'c') {
    return 'tape';
  }
  const isDump = /\.(bin|rom)$/i.test(name) && model !== 'c';
  if (isDump && size <= LARGEST_CARTRIDGE) {
    return 'cartridge';
  }
  if (isDump || /\.(imd|e?dsk|img|raw|hda|hdd?)$/i.test(name)) {
    return size > LARGEST_FLOPPY ? 'hard-disk' : 'floppy';
  }
  return 'file';
}

/**
 * The nearest name that CP/M is sure to take.
 * @param {string} name
 */
function shortName(name) {
  const [, stem, type = ''] = /^(.*?)(?:\.([^.]*))?$/s.exec(name.normalize('NFD')) ?? [];
  const [first, last] = [stem, type].map((part) => part.replace(/[^\w$&#@!-]/g, ''));
  return `${first.slice(0, 8) || 'FILE'}${last && '.'}${last.slice(0, 3)}`;
}

/** @typedef {{label: string, done: string, verb: string, drive?: string, kind: string}} Use */

/**
 * @param {Machine} machine
 * @returns {Use[]}
 */
function usesIn({ drives, model }) {
  const place = model === 'c' ? 'drive A' : 'the tape';
  const cartridge = {
    label: 'Restart with it as the cartridge', done: 'is in the cartridge slot',
    verb: 'put-cartridge', kind: 'cartridge',
  };
  return [
    { label: `Copy it to ${place} as a file`, done: `is on ${place}`, verb: 'put', kind: 'file' },
    ...drives.map((drive) => ({
      label: `Insert it: ${driveName(drive)}`, done: 'is inserted',
      verb: 'put-medium', drive: drive.name, kind: drive.kind,
    })),
    ...model === 'c' ? [] : [cartridge],
  ];
}

/**
 * @param {Client} client
 * @param {Machine} machine
 * @param {File} file
 */
async function uploadOne(client, machine, file) {
  const kind = guessKind(file, machine);
  const uses = usesIn(machine);
  const fitting = uses.filter((use) => use.kind === kind);
  /** @param {Use} use */
  const send = async ({ verb, drive, done }, name = file.name) => {
    await client.ask(verb, { drive }, name === file.name ? file : new File([file], name));
    notify(`${name} ${done}.`);
  };
  if (fitting.length === 0) {
    throw new Error('This machine has no drive for such a disk.');
  }
  if (kind === 'file' && machine.model === 'c' && shortName(file.name) !== file.name) {
    const name = element('input', { required: true, value: shortName(file.name).toUpperCase() });
    await ask({
      title: file.name,
      body: [field('Its name on the disk: up to 8 characters, a dot and 3 more', name)],
      submit: 'Copy it',
      action: () => send(fitting[0], name.value.trim()),
    });
    return;
  }
  if (kind === 'file' || kind === 'tape') {
    await send(fitting[0]);
    return;
  }
  // A P2000C's first drive has the system disk, which is better left there.
  const usual = machine.model === 'c' && kind === 'floppy' ? fitting[1] : undefined;
  const chosen = choice(uses.map(({ label }, index) => [index, label]),
    uses.indexOf(usual ?? fitting[0]));
  await ask({
    title: file.name,
    body: [field('What should be done with it?', chosen)],
    submit: 'Go ahead',
    action: () => send(uses[chosen.selectedIndex]),
  });
}

/**
 * @param {Client} client
 * @param {File[]} files
 */
export async function upload(client, files) {
  const machine = client.state?.machine;
  for (const file of files) {
    if (!machine || client.state?.machine?.name !== machine.name) {
      return;
    }
    await uploadOne(client, machine, file)
      .catch((error) => notify(aboutFile(file, errorWords(error)), 'error'));
  }
}

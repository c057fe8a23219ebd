// The drives: their lights, what is in them, and changing that.
/** @import { Client } from './client.js' */
/** @import { Drive, Machine } from './protocol.js' */
import { ask, askIfSure, Dialog } from './dialog.js';
import { button, choice, element, field, hint, refill, section } from './dom.js';
import { download } from './downloads.js';
import { pickFiles } from './local_files.js';
import { driveName, SLOTS } from './words.js';

const SHORTEST_LIGHT_MS = 250;

/**
 * @param {Machine} machine
 * @param {Drive} drive
 */
function mediumIn(machine, drive) {
  return machine.media.find(({ number }) => number === drive.medium);
}

/**
 * @param {Machine} machine
 * @param {Drive} drive
 */
function contentsOf(machine, drive) {
  const medium = mediumIn(machine, drive);
  return medium ? `${medium.protected ? 'protected ' : ''}${medium.label}` : 'empty';
}

/**
 * Those that would have to come out of another drive are last.
 * @param {Machine} machine
 * @param {Drive} drive
 */
function mediumChoice({ media, drives }, drive) {
  /** @type {[string | number, string][][]} */
  const [spare, inUse] = [[], []];
  for (const { number, label } of media.filter(({ kind }) => kind === drive.kind)) {
    const holder = drives.find(({ medium }) => medium === number);
    if (!holder) {
      spare.push([number, label]);
    } else if (holder !== drive) {
      inUse.push([number, `${label}, now in ${driveName(holder)}`]);
    }
  }
  const blank = `A new blank ${drive.kind === 'tape' ? 'tape' : 'disk'}`;
  return choice([...spare, ['blank', blank], ...inUse]);
}

/**
 * @param {Client} client
 * @param {Machine} machine
 * @param {Drive} drive
 */
function showDrive(client, machine, drive) {
  const where = { drive: drive.name };
  const inside = mediumIn(machine, drive);
  const isTape = drive.kind === 'tape';
  const medium = mediumChoice(machine, drive);
  /**
   * @param {string} label
   * @param {() => Promise<unknown>} action
   */
  const step = (label, action) => button(label, () => dialog.form.attempt(async () => {
    await action();
    dialog.close();
  }));
  /** @type {Dialog} */
  const dialog = new Dialog({
    title: `${driveName(drive)}: ${contentsOf(machine, drive)}`,
    body: [
      element('div', 'pairs',
        step('Upload an image…', async () => {
          const [file] = await pickFiles(false);
          return file && client.ask('put-medium', where, file);
        }),
        inside && step('Download the image', () => download(client, 'get-medium', where)),
        inside && step('Take out', () => client.ask('insert', { ...where, medium: 'none' })),
        inside && step('Throw away…', () => askIfSure(`Throw ${inside.label} away?`,
          'What is on it is lost, and its storage is free again.', 'Throw away',
          () => client.ask('discard', where))),
        inside && isTape && step('Turn over', () => client.ask('turn-tape')),
        inside && isTape && step(inside.protected ? 'Unprotect' : 'Protect',
          () => client.ask('protect-tape', { on: !inside.protected }))),
      field('Or put in', medium),
    ],
    submit: 'Insert',
    action: () => client.ask('insert', { ...where, medium: medium.value }),
  });
}

/** @param {Client} client */
function showCartridge(client) {
  const picker = element('input', { type: 'file' });
  return ask({
    title: 'Cartridge',
    body: [field('An image of the one to put in; with none, the machine gets its own back', picker),
      hint('The machine restarts, and the program in memory is lost. Disks and tapes stay.')],
    submit: 'Restart',
    action: () => {
      const image = picker.files?.[0];
      return client.ask(image ? 'put-cartridge' : 'own-cartridge', {}, image);
    },
  });
}

export class Drives {
  element = element('div');
  #client;
  #lights = SLOTS.map(() => ({ lamp: element('span', 'light'), timer: 0 }));
  #listener = { lights: (/** @type {number} */ bits) => this.#showLights(bits) };

  /** @param {Client} client */
  constructor(client) {
    this.#client = client;
    client.display(0).listeners.add(this.#listener);
  }

  close() {
    this.#client.display(0).listeners.delete(this.#listener);
  }

  /**
   * @param {Machine} machine
   * @param {boolean} mayChange
   */
  update(machine, mayChange) {
    refill(this.element, [machine.drives, machine.media, machine.tapeSide, mayChange], () => {
      const buttons = machine.drives.map((drive) => {
        const made = button(this.#lights[SLOTS.indexOf(drive.name)]?.lamp,
          () => showDrive(this.#client, machine, drive), { class: 'drive', disabled: !mayChange });
        const side = drive.kind === 'tape' && drive.medium !== null && `, side ${machine.tapeSide}`;
        made.append(element('span', {}, driveName(drive), side), ' ',
          element('span', 'hint', contentsOf(machine, drive)));
        return made;
      });
      const cartridge = machine.model !== 'c' && mayChange &&
        button('Cartridge…', () => showCartridge(this.#client));
      return [section('Drives', element('div', 'pairs', ...buttons, cartridge))];
    });
  }

  /** @param {number} bits */
  #showLights(bits) {
    this.#lights.forEach((light, slot) => {
      if (bits >> slot & 1) {
        clearTimeout(light.timer);
        light.timer = 0;
        light.lamp.classList.add('lit');
      } else {
        light.timer ||= setTimeout(() => light.lamp.classList.remove('lit'), SHORTEST_LIGHT_MS);
      }
    });
  }
}

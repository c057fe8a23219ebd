// The drives: their lights, what is in them, and changing that.
/** @import { Client } from './client.js' */
/** @import { Drive, Machine } from './protocol.js' */
import { Dialog } from './dialog.js';
import { button, choice, element, field, refill, row, section } from './dom.js';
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
  const side = drive.kind === 'tape' && `side ${machine.tapeSide}`;
  return medium ? [medium.label, side, medium.protected && 'protected'].filter(Boolean).join(', ')
    : 'empty';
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
      field('Put in', medium),
      row(
        step('Upload an image…', async () => {
          const [file] = await pickFiles(false);
          return file && client.ask('put-medium', where, file);
        }),
        inside && step('Download the image', () => download(client, 'get-medium', where)),
        inside && step('Take out', () => client.ask('insert', { ...where, medium: 'none' })),
        inside && isTape && step('Turn over', () => client.ask('turn-tape')),
        inside && isTape && step(inside.protected ? 'Unprotect' : 'Protect',
          () => client.ask('protect-tape', { on: !inside.protected }))),
    ],
    submit: 'Insert',
    action: () => client.ask('insert', { ...where, medium: medium.value }),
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
        made.append(element('span', {}, driveName(drive)), ' ',
          element('span', 'hint', contentsOf(machine, drive)));
        return made;
      });
      return [section('Drives', element('div', 'drives', ...buttons))];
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

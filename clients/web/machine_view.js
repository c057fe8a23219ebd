// The view at a machine.
/** @import { Client } from './client.js' */
/** @import { View } from './main.js' */
/** @import { Machine } from './protocol.js' */
import { Console } from './console.js';
import { askIfSure } from './dialog.js';
import { button, choice, element, hint, refill, row, section } from './dom.js';
import { Drives } from './drives.js';
import { download, showFiles, showPrintout } from './downloads.js';
import { LessonBands } from './lesson_bands.js';
import { pickFiles } from './local_files.js';
import { showSharing } from './sharing.js';
import { showSnapshots } from './snapshots.js';
import { upload } from './uploads.js';

/** @type {[number, string][]} */
const SPEEDS = [[1, 'Real speed'], [2, 'Twice as fast'], [10, 'Ten times'], [0, 'Flat out']];

/**
 * @param {Client} client
 * @param {Machine} machine
 * @param {boolean} mayChange
 */
function fileSection(client, machine, mayChange) {
  return section('Files', row(
    mayChange && button('Upload…', async () => upload(client, await pickFiles(true))),
    mayChange && button('Download…', () => showFiles(client)),
    button('Screenshot', () => download(client, 'get-screenshot')),
    mayChange && machine.printed > 0 && button('Printout…', () => showPrintout(client))));
}

/**
 * @param {Client} client
 * @param {Machine} machine
 * @param {() => void} backToScreen
 */
function machineSection(client, { speed, name, access }, backToScreen) {
  const isListed = SPEEDS.some(([factor]) => factor === speed);
  const speeds = choice(isListed ? SPEEDS : [[speed, `${speed} times`], ...SPEEDS], speed,
    { 'aria-label': 'Speed' });
  speeds.addEventListener('change', () => client.ask('speed', { speed: speeds.value }));
  const reset = async () => {
    const consequence = 'The program in memory is lost. Disks and tapes keep their contents.';
    if (await askIfSure('Reset the machine?', consequence, 'Reset', () => client.ask('reset'))) {
      backToScreen();
    }
  };
  const isKept = name !== '' && access === 'manage';
  return section('Machine', row(button('Reset…', reset), speeds,
    isKept && button('Snapshots…', () => showSnapshots(client)),
    isKept && button('Share…', () => showSharing(client))));
}

/**
 * @param {Client} client
 * @returns {View}
 */
export function machineView(client) {
  const focus = () => terminal.focus();
  const bands = new LessonBands(client, focus);
  const drives = new Drives(client);
  const actions = element('div');
  const terminal = new Console(client, {
    lead: bands.hand, controls: element('div', {}, drives.element, actions), notices: bands.element,
  });
  let mayChange = false;
  return {
    element: terminal.element,
    focus,
    update({ machine, screen, lesson }) {
      terminal.update(screen);
      bands.update(lesson);
      if (!machine) {
        return;
      }
      const watches = machine.access === 'watch';
      mayChange = !watches && !lesson?.locked;
      drives.update(machine, mayChange);
      refill(actions, [mayChange, machine.access, machine.speed, machine.printed > 0], () => [
        fileSection(client, machine, mayChange),
        mayChange && machineSection(client, machine, focus),
        watches && section('Machine', hint('You may watch it, and not change it.')),
      ]);
    },
    close() {
      terminal.close();
      drives.close();
    },
    dropTarget: () => mayChange ? {
      words: 'Drop a file to copy it in, or a disk, tape or cartridge to insert it',
      take: (files) => upload(client, files),
    } : undefined,
  };
}

// The keys and first commands, for the model in use.
/** @import { Model } from './protocol.js' */
import { ask } from './dialog.js';
import { element } from './dom.js';

const ANY = [
  ['Shift-Tab, Ctrl-\\', 'Leave the screen for the controls. Tab comes back to it'],
  ['Ctrl-V', 'Paste: the machine gets the text as if you typed it'],
  ['Ctrl-C', 'Copy, while text on the screen is selected'],
  ['Drop a file', 'Put it on the disk or tape; an image or a cartridge is inserted'],
];

const CPM = [
  ['HELP', 'Tells what is on the built-in disk'],
  ['DIR', 'Lists the files. B: goes to drive 2, and M: to the memory disk'],
  ['BASIC', 'Starts BASIC, and SYSTEM ends it'],
  ['Ctrl-C', 'Stops a program. Press it after changing a disk'],
  ['Ctrl-W, T, N, V', 'Are the browser’s. Press Ctrl under Keys, and then the letter'],
];

const TM = [
  ['Ctrl-C, F3', 'STOP'],
  ['F1, F2', 'ZOEK lists the tape, and START runs the program'],
  ['Esc, F4', 'CODE'],
  ['Alt with a digit', 'The keypad, if you have none'],
  ['CSAVE "A", CLOAD', 'Save a program on the tape, and load it'],
];

/**
 * @param {string} title
 * @param {string[][]} entries
 */
function glossary(title, entries) {
  return element('div', {}, element('h3', {}, title), element('dl', {},
    ...entries.flatMap(([term, text]) => [element('dt', {}, term), element('dd', {}, text)])));
}

/** @param {Model} [model] none for all */
export function showHelp(model) {
  return ask({
    title: 'Help',
    body: [
      glossary('At any screen', ANY),
      (model ?? 'c') === 'c' && glossary('P2000C', CPM),
      model !== 'c' && glossary('P2000T and P2000M', TM),
    ],
  });
}

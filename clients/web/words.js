// How the page words models, drives, amounts and errors.
/** @import { Access, Drive, Model } from './protocol.js' */

/** @type {Record<Access, string>} */
export const ACCESS_WORDS = { watch: 'may watch', type: 'may type', manage: 'may manage' };

/** @param {Model} model */
export function modelName(model) {
  return `P2000${model.toUpperCase()}`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** @param {number} bytes */
export function sizeWords(bytes) {
  if (bytes < 1024) {
    return counted(bytes, 'byte');
  }
  return bytes < 1 << 20 ? `${Math.ceil(bytes / 1024)} KB` : `${(bytes / (1 << 20)).toFixed(1)} MB`;
}

/** @param {unknown} error */
export function errorWords(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * The server may have named the file already.
 * @param {File} file
 * @param {string} words
 */
export function aboutFile({ name }, words) {
  return words.includes(name) ? words : `${name}: ${words}`;
}

/** The drives' names, in the order of their lights. */
export const SLOTS = [
  'floppy1', 'floppy2', 'floppy3', 'floppy4', 'hard-disk1', 'hard-disk2', 'tape',
];

/** @param {Drive} drive */
export function driveName({ name, kind }) {
  return kind === 'tape' ? 'Tape' : `${kind === 'floppy' ? 'Floppy' : 'Hard disk'} ${name.at(-1)}`;
}

// Files on the user's own computer: picking, dropping and saving them.
import { element } from './dom.js';
import { zip } from './zip.js';

const DOWNLOAD_STARTS_WITHIN_MS = 60_000;

/**
 * @param {Blob} contents
 * @param {string} name
 */
export function save(contents, name) {
  const href = URL.createObjectURL(new Blob([contents], { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_STARTS_WITHIN_MS);
}

/**
 * Saves one file as it is, and more in an archive.
 * @param {File[]} files
 * @param {string} [archiveName]
 */
export async function saveAll(files, archiveName = 'files') {
  if (files.length === 1 && !files[0].name.includes('/')) {
    save(files[0], files[0].name);
  } else if (files.length > 0) {
    save(await zip(files), `${archiveName}.zip`);
  }
}

/**
 * @param {boolean} multiple
 * @returns {Promise<File[]>}
 */
export function pickFiles(multiple) {
  const input = element('input', { type: 'file', multiple });
  return new Promise((resolve) => {
    input.addEventListener('change', () => resolve([...input.files ?? []]));
    input.addEventListener('cancel', () => resolve([]));
    input.click();
  });
}

/** @typedef {{words: string, take: (files: File[]) => unknown}} DropTarget */

/**
 * A drop anywhere on the page counts, and never makes the browser leave for the file.
 * @param {() => DropTarget | undefined} currentTarget
 * @returns {HTMLElement} what shows meanwhile
 */
export function acceptDrops(currentTarget) {
  const veil = element('div', { class: 'drop-veil', hidden: true });
  /** @param {DragEvent} event */
  const targetOf = (event) => {
    const onPicker = event.target instanceof HTMLInputElement && event.target.type === 'file';
    if (onPicker || !event.dataTransfer?.types.includes('Files')) {
      return undefined;
    }
    event.preventDefault();
    const target = document.querySelector('dialog') ? undefined : currentTarget();
    event.dataTransfer.dropEffect = target ? 'copy' : 'none';
    return target;
  };
  addEventListener('dragover', (event) => {
    const target = targetOf(event);
    veil.textContent = target?.words ?? '';
    veil.hidden = !target;
  });
  addEventListener('dragleave', (event) => (veil.hidden ||= event.relatedTarget === null));
  addEventListener('drop', (event) => {
    veil.hidden = true;
    targetOf(event)?.take([...event.dataTransfer?.files ?? []]);
  });
  return veil;
}

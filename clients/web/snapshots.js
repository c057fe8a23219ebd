// The dialog that saves a machine's snapshots, goes back to one or deletes it.
/** @import { Client } from './client.js' */
/** @import { Snapshot } from './protocol.js' */
import { askIfSure, Dialog } from './dialog.js';
import { button, element, field, hint, refill } from './dom.js';

const DATES = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** @param {Client} client */
export function showSnapshots(client) {
  const list = element('ul', 'list scrolls');
  const name = element('input', { required: true, autofocus: true, autocomplete: 'off' });

  /** @param {string} label */
  async function restore(label) {
    const loss = 'Memory, screen, disks and tape go back to that moment. Later work is lost.';
    if (await askIfSure(`Go back to ${label}?`, loss, 'Go back',
      () => client.ask('restore', { label }))) {
      dialog.close();
    }
  }

  /** @param {string} label */
  async function remove(label) {
    await askIfSure(`Delete ${label}?`, 'The machine itself stays as it is.', 'Delete',
      () => client.ask('delete-snapshot', { label }));
    await dialog.form.load(fill);
  }

  /** @param {Snapshot} snapshot */
  const entry = ({ label, taken }) => element('li', {},
    element('span', 'names', label, element('span', 'hint', DATES.format(taken * 1000))),
    button('Go back…', () => restore(label), { 'aria-label': `Go back to ${label}` }),
    button('Delete…', () => remove(label), { class: 'quiet', 'aria-label': `Delete ${label}` }));

  async function fill() {
    const { snapshots = [] } = await client.ask('snapshots');
    refill(list, snapshots, () => snapshots.length > 0 ? [...snapshots].reverse().map(entry)
      : [element('li', {}, hint('None yet. A snapshot keeps the machine with its disks.'))]);
  }

  const dialog = new Dialog({
    title: 'Snapshots',
    body: [list, field('Name for a new one, or of one to replace', name)],
    submit: 'Save',
    stays: true,
    action: async () => {
      await client.ask('snapshot', { label: name.value.trim() });
      name.value = '';
      await fill();
    },
  });
  return dialog.form.load(fill);
}

// The dialogs that make a class and change who is in it.
/** @import { Client } from './client.js' */
import { studentOptions } from './class_actions.js';
import { ask, askIfSure, Dialog } from './dialog.js';
import { button, choice, element, field, hint, row } from './dom.js';
import { kindChoice } from './machine_card.js';
import { showReport } from './report.js';
import { counted } from './words.js';

/**
 * @param {Client} client
 * @param {boolean} isNew a new class, or more students for the open one
 */
export function enrol(client, isNew) {
  const name = element('input', { required: true, autocomplete: 'off' });
  const kind = kindChoice(client.state?.kinds ?? []);
  const pasted = element('textarea', { rows: 6, placeholder: 'Name\nAnna de Vries\nBram Smit' });
  const picker = element('input', { type: 'file' });
  const dialog = new Dialog({
    title: isNew ? 'New class' : 'Add students',
    body: [
      isNew && field('Name of the class', name), field('Each student gets', kind),
      field('Paste the class list from a spreadsheet, with its header', pasted),
      field('Or pick a CSV file', picker),
    ],
    submit: 'Read the list',
    stays: true,
    action: async () => {
      const list = picker.files?.[0] ?? new File([pasted.value], 'the list');
      const { students = [] } = await client.ask('read-list', {}, list);
      await ask({
        title: `The list has ${counted(students.length, 'student')}`,
        body: [
          element('ul', { class: 'list scrolls', tabindex: 0 },
            ...students.map((student) => element('li', {}, student))),
          hint('Each who is new gets an account and a machine.'),
        ],
        submit: 'Enrol them',
        action: async () => {
          const { report = [] } = await client.ask('enrol',
            { name: isNew ? name.value.trim() : undefined, kind: kind.value || undefined });
          dialog.close();
          showReport('Enrolled', report);
        },
      });
    },
  });
}

/** @param {Client} client */
export function manageStudents(client) {
  const group = client.state?.class;
  const student = choice(studentOptions(client), group?.watching);
  const chosen = () => student.selectedOptions[0].text;
  /**
   * @param {string} label
   * @param {() => unknown} open the dialog that takes this one's place
   */
  const step = (label, open) => button(label, () => {
    dialog.close();
    return open();
  });
  /**
   * @param {string} whom
   * @param {string} [id]
   */
  const renew = (whom, id) => askIfSure(`New first password for ${whom}?`,
    'The old one stops working.', 'Make new', async () => {
      const { report = [] } = await client.ask('new-password', { student: id });
      showReport('New passwords', report);
    });
  const kept = 'Accounts and machines stay.';
  const dialog = new Dialog({
    title: 'Students',
    body: [
      student.length > 0 && field('One student', student),
      student.length > 0 && row(
        step('New password…', () => renew(chosen(), student.value)),
        step('Remove from the class…', () => askIfSure(`Remove ${chosen()}?`, kept, 'Remove',
          () => client.ask('remove-student', { student: student.value })))),
      element('h3', {}, 'The whole class'),
      row(
        step('Add students…', () => enrol(client, false)),
        step('New passwords…', () => renew('all who have not logged in yet')),
        step('Delete the class…', () => askIfSure(`Delete ${group?.name}?`, kept, 'Delete',
          () => client.ask('delete-class')))),
    ],
  });
}

// How an action on many students went, and their first passwords.
/** @import { ReportLine } from './protocol.js' */
import { ask } from './dialog.js';
import { button, element, hint, row } from './dom.js';
import { save } from './local_files.js';
import { notify } from './notices.js';
import { counted } from './words.js';

/**
 * @param {string[]} headings
 * @param {string[][]} rows
 * @param {string} [kind]
 */
function table(headings, rows, kind) {
  /**
   * @param {'th' | 'td'} tag
   * @param {string[]} cells
   */
  const line = (tag, cells) => element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
  return element('div', { class: 'scrolls', tabindex: 0 }, element('table', kind,
    element('thead', {}, line('th', headings)),
    element('tbody', {}, ...rows.map((cells) => line('td', cells)))));
}

/**
 * A cell that a spreadsheet would take for a formula gets a quote in front.
 * @param {string[][]} rows
 */
function csv(rows) {
  /** @param {string} text */
  const cell = (text) => `"${text.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
  return new Blob(['\ufeff', ...rows.map((cells) => `${cells.map(cell).join(',')}\r\n`)]);
}

/** @param {ReportLine[]} lines */
function passwordList(lines) {
  const headings = ['Name', 'Login', 'First password'];
  const rows = lines.map(({ name, login, password }) => [name, login, password]);
  return [
    hint('These show only this once. Each student chooses their own at the first login.'),
    table(headings, rows, 'passwords'),
    row(button('Download the list', () => save(csv([headings, ...rows]), 'passwords.csv'))),
  ];
}

/** @param {ReportLine[]} lines */
function studentsIn(lines) {
  return new Set(lines.map(({ login }) => login)).size;
}

/**
 * One row for each cause, since a whole class tends to fail alike.
 * @param {ReportLine[]} failures
 * @param {number} students
 */
function failureList(failures, students) {
  const rows = [...new Set(failures.map(({ note }) => note))].map((cause) => {
    const some = failures.filter(({ note }) => note === cause);
    const isAll = students > 1 && studentsIn(some) === students;
    return [isAll ? 'Everyone' : some.map(({ name }) => name).join(', '), cause];
  });
  const share = `${studentsIn(failures)} of ${counted(students, 'student')}`;
  return [element('p', 'form-error', `It failed for ${share}.`), table(['Who', 'Why'], rows)];
}

/**
 * What went well for all, and has no passwords, needs only a notice.
 * @param {string} title
 * @param {ReportLine[]} lines
 */
export function showReport(title, lines) {
  const failures = lines.filter(({ failed }) => failed);
  const passwords = lines.filter(({ password }) => password);
  const students = studentsIn(lines);
  if (failures.length === 0 && passwords.length === 0) {
    notify(students > 0 ? `${title}: ${counted(students, 'student')}.` : `${title}.`);
    return;
  }
  ask({
    title: failures.length > 0 ? 'Not all went well' : title,
    body: [
      ...failures.length > 0 ? failureList(failures, students) : [],
      ...passwords.length > 0 ? passwordList(passwords) : [],
    ],
  });
}

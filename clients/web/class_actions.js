// The dialogs for what a teacher does during a lesson.
/** @import { Client } from './client.js' */
/** @import { ReportLine } from './protocol.js' */
import { ask } from './dialog.js';
import { choice, element, field, hint } from './dom.js';
import { saveAll } from './local_files.js';
import { notify } from './notices.js';
import { showReport } from './report.js';
import { aboutFile } from './words.js';

const MESSAGE_MOST_CHARACTERS = 160;

/** @typedef {[value: string | number, label: string][]} Options */

/**
 * @param {Client} client
 * @returns {Options}
 */
export function studentOptions(client) {
  return client.state?.class?.students.map(({ id, name }) => [id, name]) ?? [];
}

/**
 * @param {Client} client
 * @returns {Options}
 */
function ownMachines({ state }) {
  const own = state?.machines.filter(({ owner }) => owner === state.user?.name) ?? [];
  return own.map(({ name }) => [name, `Your machine ${name}`]);
}

/**
 * The student who is being watched, or else all.
 * @param {Client} client
 */
function audienceChoice(client) {
  const watched = client.state?.class?.watching;
  return choice([['', 'The whole class'], ...studentOptions(client)], watched);
}

/** @param {string} [value] */
function patternInput(value) {
  return element('input', { required: true, value, placeholder: 'SUM.BAS, *.TXT or B:QUIZ.COM' });
}

/** @param {Client} client */
export function sendMessage(client) {
  const text = element('input', {
    required: true, maxlength: MESSAGE_MOST_CHARACTERS, autocomplete: 'off',
  });
  const to = audienceChoice(client);
  return ask({
    title: 'Send a message',
    body: [field('Message', text), field('To', to)],
    submit: 'Send',
    action: async () => {
      await client.ask('message', { text: text.value, student: to.value || undefined });
      notify('The message is sent.');
    },
  });
}

/** @param {Client} client */
export function showToAll(client) {
  const machines = ownMachines(client);
  const whose = choice([...machines, ...studentOptions(client)], client.state?.class?.watching);
  return ask({
    title: 'Show a screen to the class',
    body: [field('Screen', whose), hint('The students’ own machines run on unseen.')],
    submit: 'Show',
    action: async () => {
      if (whose.selectedIndex < machines.length) {
        await client.ask('show', { machine: whose.value });
        await client.ask('go', { machine: whose.value });
      } else {
        await client.ask('show', { student: whose.value });
      }
    },
  });
}

/**
 * @param {Client} client
 * @param {File[]} [dropped]
 */
export function handOut(client, dropped = []) {
  const source = choice([['', 'This computer'], ...ownMachines(client)]);
  const picker = element('input', { type: 'file', multiple: true, required: true });
  const picked = new DataTransfer();
  dropped.forEach((file) => picked.items.add(file));
  picker.files = picked.files;
  const pattern = patternInput();
  const which = element('div', {}, field('Files', picker));
  source.addEventListener('change',
    () => which.replaceChildren(field('Files', source.value ? pattern : picker)));
  const to = audienceChoice(client);
  return ask({
    title: 'Hand out files',
    body: [field('From', source), which, field('To', to),
      hint('They go to drive A or the tape, and replace files of the same name.')],
    submit: 'Hand out',
    action: async () => {
      const student = to.value || undefined;
      /** @type {ReportLine[]} */
      const lines = [];
      if (source.value) {
        const fields = { machine: source.value, pattern: pattern.value, student };
        lines.push(...(await client.ask('hand-out-from', fields)).report ?? []);
      }
      for (const file of source.value ? [] : picker.files ?? []) {
        const { report = [] } = await client.ask('hand-out', { student }, file);
        lines.push(...report.map((line) => ({ ...line, note: aboutFile(file, line.note) })));
      }
      showReport('Handed out', lines);
    },
  });
}

/** @param {Client} client */
export function collect(client) {
  const pattern = patternInput('*.BAS');
  const from = audienceChoice(client);
  return ask({
    title: 'Collect files',
    body: [field('Files', pattern), field('From', from),
      hint('You get an archive with a folder for each student. Their files stay as they are.')],
    submit: 'Collect',
    action: async () => {
      const { report = [], received } = await client.ask('collect',
        { pattern: pattern.value, student: from.value || undefined });
      await saveAll(received, client.state?.class?.name);
      showReport('Collected', report);
    },
  });
}

/** @param {Client} client */
export function showLesson(client) {
  const hasLesson = client.state?.class?.hasLesson;
  const start = choice([['', 'Each student’s machine as it is now'], ...ownMachines(client)]);
  const whom = audienceChoice(client);
  const taking = [field('The lesson starts from', start),
    hint('With a machine of yours, a reset gives everyone the same program, loaded and running.')];
  const resetting = [field('Reset', whom),
    hint('What a student has now is kept as their snapshot “before reset”, if there is room.')];
  /** @type {Options} */
  const steps = [['reset', 'Reset to the snapshot'], ['take', 'Take the snapshot']];
  const step = choice(hasLesson ? steps : steps.slice(1));
  const details = element('div', 'stack', ...hasLesson ? resetting : taking);
  step.addEventListener('change',
    () => details.replaceChildren(...step.value === 'take' ? taking : resetting));
  return ask({
    title: 'The lesson’s snapshot',
    body: [field('What to do', step), details],
    submit: 'Go ahead',
    action: async () => {
      const takes = step.value === 'take';
      const { report = [] } = takes
        ? await client.ask('lesson-snapshot', { machine: start.value || undefined })
        : await client.ask('lesson-reset', { student: whom.value || undefined });
      showReport(takes ? 'Snapshot taken' : 'Reset', report);
    },
  });
}

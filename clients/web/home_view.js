// A user's machines, and a teacher's classes.
/** @import { Client } from './client.js' */
/** @import { View } from './main.js' */
/** @import { ListedMachine, State } from './protocol.js' */
import { ask, askIfSure } from './dialog.js';
import { button, element, field, hint, refill, section } from './dom.js';
import { enrol } from './enrolment.js';
import { LessonBands } from './lesson_bands.js';
import { kindChoice, machineCard } from './machine_card.js';
import { ACCESS_WORDS, modelName } from './words.js';

/**
 * @param {Client} client
 * @param {ListedMachine} machine
 * @param {State} state
 */
function machineEntry(client, { name, model, owner, access }, state) {
  const isOwn = owner === state.user?.name;
  const whose = `${owner ? `${owner}’s` : 'nobody’s'} · you ${ACCESS_WORDS[access]}`;
  const detail = isOwn ? modelName(model) : `${modelName(model)} · ${whose}`;
  const remove = () => askIfSure(`Remove ${name}?`, 'Its disks and snapshots go with it, for good.',
    'Remove', () => client.ask('remove', { machine: name }));
  return element('div', 'entry',
    machineCard({ title: name, detail, model }, () => client.ask('go', { machine: name })),
    access === 'manage' &&
      button('×', remove, { class: 'quiet', title: 'Remove', 'aria-label': `Remove ${name}` }));
}

/**
 * @param {Client} client
 * @param {State} state
 */
function machineSection(client, state) {
  const make = () => {
    const kind = kindChoice(state.kinds);
    return ask({
      title: 'New machine',
      body: [field('Kind', kind)],
      submit: 'Make it',
      action: () => client.ask('make', { kind: kind.value }),
    });
  };
  return section('Machines', state.machines.length === 0 && hint('You have no machine yet.'),
    element('div', 'cards', ...state.machines.map((entry) => machineEntry(client, entry, state)),
      state.kinds.length > 0 && button('New machine…', make, 'new-card')));
}

/**
 * @param {Client} client
 * @param {State} state
 */
function classSection(client, { classes, user }) {
  return classes && section('Classes', element('div', 'cards',
    ...classes.map(({ id, name, teacher }) => button(
      element('span', 'names', element('strong', {}, name),
        teacher !== user?.name && element('span', 'hint', teacher)),
      () => client.ask('class', { class: id }), 'machine-card')),
    button('New class…', () => enrol(client, true), 'new-card')));
}

/**
 * @param {Client} client
 * @returns {View}
 */
export function homeView(client) {
  const bands = new LessonBands(client);
  const lists = element('div', 'lists');
  return {
    element: element('div', 'page', element('h1', {}, 'Home'), bands.element, bands.hand, lists),
    update(state) {
      bands.update(state.lesson);
      refill(lists, [state.machines, state.classes, state.kinds],
        () => [classSection(client, state), machineSection(client, state)]);
    },
  };
}

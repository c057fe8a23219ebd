// The teacher's view of a class: a bar of actions over the wall, or over one student's screen.
/** @import { Client } from './client.js' */
/** @import { View } from './main.js' */
/** @import { SchoolClass } from './protocol.js' */
import * as actions from './class_actions.js';
import { button, element, hint, refill, setText } from './dom.js';
import { manageStudents } from './enrolment.js';
import { recall, remember } from './memory.js';
import { Wall } from './wall.js';
import { WatchPane } from './watch_pane.js';
import { counted } from './words.js';

const TILE_PIXELS = { min: 140, max: 620, step: 40, usual: 220 };
const NARROW_PIXELS = 640;

/** @param {SchoolClass} group */
function raisedHands({ students }) {
  return students.filter(({ hand }) => hand > 0).sort((a, b) => a.hand - b.hand);
}

/**
 * @param {Client} client
 * @param {SchoolClass} group
 */
function toolbarButtons(client, group) {
  const { frozen, shown } = group;
  const hands = raisedHands(group);
  const next = hands[(hands.findIndex(({ id }) => id === group.watching) + 1) % hands.length];
  return [
    button('Message…', () => actions.sendMessage(client)),
    button(frozen ? 'Thaw' : 'Freeze', () => client.ask('freeze', { on: !frozen }),
      frozen ? 'raised' : ''),
    shown ? button(`Stop showing ${shown}`, () => client.ask('show'), 'raised')
      : button('Show…', () => actions.showToAll(client)),
    button('Hand out…', () => actions.handOut(client)),
    button('Collect…', () => actions.collect(client)),
    button('Lesson…', () => actions.showLesson(client)),
    button('Students…', () => manageStudents(client)),
    next && button('Next hand', () => client.ask('watch', { student: next.id }), 'raised'),
    next && button('Lower all', () => client.ask('lower-hand')),
  ];
}

/** @param {Wall} wall */
function sizeSlider(wall) {
  const { min, max, step, usual } = TILE_PIXELS;
  const value = recall('localStorage', 'tile') || (innerWidth < NARROW_PIXELS ? min : usual);
  const slider = element('input', {
    type: 'range', min, max, step, value, 'aria-label': 'Size of the screens',
    title: 'Size of the screens',
  });
  const apply = () => wall.element.style.setProperty('--tile', `${slider.value}px`);
  slider.addEventListener('input', apply);
  slider.addEventListener('change', () => remember('localStorage', 'tile', slider.value));
  apply();
  return slider;
}

/**
 * @param {Client} client
 * @returns {View}
 */
export function classView(client) {
  const wall = new Wall(client);
  const buttons = element('div', 'row');
  const summary = element('span', { class: 'hint', role: 'status' });
  const slider = sizeSlider(wall);
  const empty = hint('This class has no students. Add them under Students.');
  const view = element('div', 'class',
    element('div', 'toolbar', buttons, summary, slider), empty, wall.element);
  /** @type {WatchPane | null} */
  let pane = null;
  let watched = 0;
  return {
    element: view,
    update({ class: group, screen }) {
      if (!group) {
        return;
      }
      const { students, watching } = group;
      const hands = raisedHands(group).map(({ id }) => id);
      const present = `${students.filter(({ online }) => online).length} of ${students.length} on`;
      setText(summary, hands.length ? `${present}, ${counted(hands.length, 'hand')} up` : present);
      refill(buttons, [group.frozen, group.shown, hands, watching],
        () => toolbarButtons(client, group));
      empty.hidden = students.length > 0;
      wall.element.hidden = slider.hidden = watching !== 0;
      wall.update(students);
      if (watching === 0 && pane) {
        pane.close();
        pane.element.remove();
        pane = null;
        wall.focus(watched);
      } else if (watching !== 0 && !pane) {
        pane = new WatchPane(client);
        view.append(pane.element);
        pane.update(group, screen);
        pane.focus();
      }
      pane?.update(group, screen);
      watched = watching;
    },
    close() {
      wall.close();
      pane?.close();
    },
    dropTarget: () => ({
      words: 'Drop files to hand them out',
      take: (files) => actions.handOut(client, files),
    }),
  };
}

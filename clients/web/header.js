// The bar across the top: where the user is, who they are, and the ways out.
/** @import { Client } from './client.js' */
/** @import { Child } from './dom.js' */
/** @import { SchoolClass, State } from './protocol.js' */
import { askIfSure } from './dialog.js';
import { button, element } from './dom.js';
import { showHelp } from './help.js';
import { changePassword } from './passwords.js';
import { counted, modelName } from './words.js';

/** @param {State | null} state */
function placeOf(state) {
  if (state?.view === 'machine' && state.machine) {
    return [state.machine.name || 'Guest', modelName(state.machine.model)];
  }
  return state?.view === 'class' && state.class?.open ? [state.class.name, 'Class'] : [];
}

/**
 * What a teacher who is elsewhere should not forget.
 * @param {SchoolClass} group
 */
function reminderOf(group) {
  const hands = group.students.filter(({ hand }) => hand > 0).length;
  return [group.name, hands > 0 && `${counted(hands, 'hand')} up`, group.frozen && 'frozen',
    group.shown !== '' && 'showing'].filter(Boolean).join(' · ');
}

/** @param {Client} client */
function leaveAsGuest(client) {
  return askIfSure('Leave this machine?',
    'A guest’s machine ends with its disks, so download what you want to keep first.',
    'Leave', () => client.ask('leave'));
}

/**
 * @param {Client} client
 * @returns {[facts: unknown, build: () => Child[]]}
 */
export function headerParts(client) {
  const { state } = client;
  const [place, detail] = placeOf(state);
  const user = state?.user;
  const settled = Boolean(user) && state?.view !== 'first-password';
  const group = state?.view === 'machine' ? state.class : null;
  const reminder = group && reminderOf(group);
  const title = place ? `${place} · P2000` : 'P2000';
  if (document.title !== title) {
    document.title = title;
  }
  return [[place, detail, user, settled, reminder], () => [
    element('img', { src: 'icon.svg', alt: '', width: 28, height: 28 }),
    place ? element('h1', {}, place) : element('strong', {}, 'P2000'),
    detail && element('span', 'hint', detail),
    element('nav', { 'aria-label': 'Main' },
      group && button(reminder, () => client.ask('class', { class: group.id })),
      settled && place && button('Home', () => client.ask('home'), 'quiet'),
      button('Help', () => showHelp(client.state?.screen?.model), 'quiet'),
      settled && button('Password', () => changePassword(client), 'quiet'),
      user && element('span', 'user', user.fullName || user.name),
      user && button('Log out', () => client.ask('leave'), 'quiet'),
      !user && place && button('Leave', () => leaveAsGuest(client), 'quiet')),
  ]];
}

// Tells the user when there is no connection, and what happens next.
/** @import { Child } from './dom.js' */
/** @import { Link } from './link.js' */
/** @import { View } from './main.js' */
import { button, element } from './dom.js';

/** @type {Record<string, [title: string, again: string]>} */
const ENDINGS = {
  left: ['You have left', 'Start again'],
  replaced: ['This visit goes on in another tab', 'Go on here'],
  refused: ['The server cannot go on with this visit', 'Try again'],
};

/**
 * @param {Link} link
 * @param {boolean} wasOnline
 * @returns {Child[]}
 */
export function linkBanner(link, wasOnline) {
  const { status } = link;
  if (status.is !== 'retrying') {
    return [status.is === 'connecting' && !wasOnline && element('span', 'hint', 'Connecting…')];
  }
  const cause = status.text ||
    (wasOnline ? 'The connection was lost.' : 'The server does not answer.');
  return [element('div', 'band warning',
    element('span', {}, `${cause} Reconnecting…`), button('Try now', () => link.connect()))];
}

/**
 * @param {Link} link
 * @param {{reason: string, text: string}} ending
 * @returns {View}
 */
export function endedView(link, { reason, text }) {
  const [title, again] = ENDINGS[reason] ?? ['The visit has ended', 'Connect again'];
  return {
    element: element('div', 'page narrow', element('div', 'card',
      element('h1', {}, title), element('p', {}, text),
      element('div', 'actions', button(again, () => link.connect(), 'primary')))),
  };
}

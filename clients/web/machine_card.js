// A large button for a machine or a kind of machine, with a likeness of its screen.
/** @import { Kind, Model } from './protocol.js' */
import { button, choice, element } from './dom.js';

const PROMPTS = { c: 'A>', t: 'Ok', m: 'Ok' };

/**
 * @param {{title: string, detail: string, model: Model}} about
 * @param {() => unknown} action
 */
export function machineCard({ title, detail, model }, action) {
  const card = button(null, action, 'machine-card');
  card.append(
    element('span', { class: `likeness model-${model}`, 'aria-hidden': 'true' }, PROMPTS[model]),
    element('span', 'names', element('strong', {}, title), element('span', 'hint', detail)));
  return card;
}

/** @param {Kind[]} kinds */
export function kindChoice(kinds) {
  return choice(kinds.map(({ title }, index) => [index, title]));
}

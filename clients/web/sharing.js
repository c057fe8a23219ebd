// The dialog that lets other users watch a machine or type on it.
/** @import { Client } from './client.js' */
import { Dialog } from './dialog.js';
import { button, choice, element, field, hint, refill } from './dom.js';
import { ACCESS_WORDS } from './words.js';

/** @param {Client} client */
export function showSharing(client) {
  const list = element('ul', 'list scrolls');
  const name = element('input', {
    required: true, autofocus: true, autocomplete: 'off', autocapitalize: 'off',
  });
  const allowed = choice([['watch', 'Watch'], ['type', 'Watch and type']]);

  /**
   * @param {string} user
   * @param {string} access
   */
  async function share(user, access) {
    await client.ask('share', { user, access });
    name.value = '';
    fill();
  }

  function fill() {
    const shares = client.state?.machine?.shares ?? [];
    refill(list, shares, () => [
      shares.length === 0 && element('li', {}, hint('You have let nobody else in.')),
      ...shares.map(({ user, access }) => element('li', {},
        element('span', 'names', user, element('span', 'hint', ACCESS_WORDS[access])),
        button('Take back', () => dialog.form.attempt(() => share(user, 'none')),
          { 'aria-label': `Take back from ${user}` }))),
    ]);
  }

  fill();
  const dialog = new Dialog({
    title: 'Share this machine',
    body: [list, field('User', name), field('May', allowed)],
    submit: 'Let in',
    stays: true,
    action: () => share(name.value.trim(), allowed.value),
  });
}

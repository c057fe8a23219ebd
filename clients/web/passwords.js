// The fields for a new password, and the dialog that changes one.
/** @import { Client } from './client.js' */
import { ask } from './dialog.js';
import { element, field } from './dom.js';
import { notify } from './notices.js';

/** @param {'current-password' | 'new-password'} autocomplete */
export function passwordInput(autocomplete) {
  return element('input', { type: 'password', autocomplete, required: true });
}

export function newPasswordFields() {
  const first = passwordInput('new-password');
  const again = passwordInput('new-password');
  return {
    fields: [field('New password', first), field('Once more', again)],
    values: () => ({ new: first.value, again: again.value }),
  };
}

/** @param {Client} client */
export function changePassword(client) {
  const old = passwordInput('current-password');
  const { fields, values } = newPasswordFields();
  return ask({
    title: 'Change your password',
    body: [field('Current password', old), ...fields],
    submit: 'Change',
    action: async () => {
      await client.ask('password', { old: old.value, ...values() });
      notify('Your password is changed.');
    },
  });
}

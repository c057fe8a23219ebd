// The way in: a guest's choice of machine, logging in, and replacing a first password.
/** @import { Client } from './client.js' */
/** @import { View } from './main.js' */
import { Form, submitButton } from './dialog.js';
import { element, field, hint, refill, section } from './dom.js';
import { machineCard } from './machine_card.js';
import { newPasswordFields, passwordInput } from './passwords.js';

/** @param {Client} client */
function loginForm(client) {
  const name = element('input', {
    autocomplete: 'username', autocapitalize: 'off', spellcheck: 'false', required: true,
  });
  const password = passwordInput('current-password');
  return new Form([field('Name', name), field('Password', password)], [submitButton('Log in')],
    async () => {
      try {
        await client.ask('login', { name: name.value.trim(), password: password.value });
      } catch (error) {
        password.value = '';
        password.focus();
        throw error;
      }
    }).element;
}

/**
 * @param {Client} client
 * @returns {View}
 */
export function lobbyView(client) {
  const kinds = element('div', 'cards');
  const guests = section('Try one', hint('No account needed. It is yours until you leave.'), kinds);
  const board = section('Bulletin board', machineCard(
    { title: 'Call the BBS', detail: 'Messages and mail, as in 1985', model: 'c' },
    () => client.ask('bbs')));
  const open = element('div', 'open-to-all', guests, board);
  const accounts = section('Log in', hint('Your machines are as you left them.'),
    element('div', 'card', loginForm(client)));
  return {
    element: element('div', 'page',
      element('h1', {}, 'Philips P2000 computers, in your browser'),
      element('div', 'lobby', open, accounts)),
    update(state) {
      const offered = state.guests ? state.kinds : [];
      guests.hidden = offered.length === 0;
      board.hidden = !state.hasBbs;
      open.hidden = offered.length === 0 && !state.hasBbs;
      accounts.hidden = !state.accounts;
      refill(kinds, offered, () =>
        offered.map((about, kind) => machineCard(about, () => client.ask('guest', { kind }))));
    },
  };
}

/**
 * @param {Client} client
 * @returns {View}
 */
export function firstPasswordView(client) {
  const { fields, values } = newPasswordFields();
  const form = new Form(fields, [submitButton('Continue')], () => client.ask('password', values()));
  return {
    element: element('div', 'page narrow', element('div', 'card',
      element('h1', {}, 'Choose your own password'),
      hint('It replaces the one that you were given.'), form.element)),
  };
}

// Puts the page together, and shows the view that the server's state calls for.
/** @import { DropTarget } from './local_files.js' */
/** @import { State } from './protocol.js' */
import { bbsView } from './bbs_view.js';
import { classView } from './class_view.js';
import { Client } from './client.js';
import { closeDialogs } from './dialog.js';
import { element, refill, spareFocus } from './dom.js';
import { headerParts } from './header.js';
import { homeView } from './home_view.js';
import { endedView, linkBanner } from './link_status.js';
import { firstPasswordView, lobbyView } from './lobby_view.js';
import { acceptDrops } from './local_files.js';
import { machineView } from './machine_view.js';
import { noticeBoard, notify } from './notices.js';
import { errorWords } from './words.js';

/**
 * @typedef {object} View
 * @property {HTMLElement} element
 * @property {(state: State) => void} [update]
 * @property {() => void} [focus] in place of its first control
 * @property {() => void} [close]
 * @property {() => DropTarget | undefined} [dropTarget]
 */

const header = element('header');
const banner = element('div', { class: 'link-banner', role: 'status' });
const main = element('main');
const client = new Client(render);

/** @type {{key: string, view: View} | null} */
let shown = null;
let hasLobby = false;

/**
 * A view lasts for as long as its key is the same.
 * @param {State} state
 * @returns {[key: string, make: () => View]}
 */
function viewFor(state) {
  const { view, machine } = state;
  if (view === 'lobby') {
    return [view, () => lobbyView(client)];
  }
  if (view === 'bbs') {
    return [view, () => bbsView(client)];
  }
  if (view === 'first-password') {
    return [view, () => firstPasswordView(client)];
  }
  if (view === 'machine') {
    return [`machine ${machine?.name}`, () => machineView(client)];
  }
  if (view === 'class' && state.class?.open) {
    return [`class ${state.class.id}`, () => classView(client)];
  }
  return ['home', () => homeView(client)];
}

/**
 * @param {[key: string, make: () => View]} wanted
 * @param {State | null} state
 */
function show([key, make], state) {
  const isNew = key !== shown?.key;
  if (isNew || !shown) {
    shown?.view.close?.();
    closeDialogs();
    shown = { key, view: make() };
    main.replaceChildren(shown.view.element);
  }
  const { view } = shown;
  if (state) {
    view.update?.(state);
  }
  if (isNew) {
    /** @type {HTMLElement | null} */
    const first = view.element.querySelector('input, button');
    (view.focus ? view : first)?.focus?.();
  }
}

function render() {
  const { status } = client.link;
  const restsInLobby = status.is === 'ended' && status.reason === 'idle' &&
    client.state?.view === 'lobby';
  if (status.is === 'ended' && !restsInLobby) {
    client.state = null;
    if (status.reason === 'left' && hasLobby) {
      client.link.connect();
      return;
    }
    show(['ended', () => endedView(client.link, status)], null);
  }
  const { state } = client;
  if (state) {
    hasLobby ||= state.view === 'lobby' || state.accounts;
    show(viewFor(state), state);
  } else if (status.is !== 'ended') {
    show(['none', () => ({ element: element('div') })], null);
  }
  const [facts, build] = headerParts(client);
  refill(header, facts, build);
  refill(banner, status, () => linkBanner(client.link, state !== null));
  main.classList.toggle('offline', status.is === 'retrying');
}

// Whatever a control's action throws is for the user, unless a form has shown it already.
addEventListener('unhandledrejection', (event) => notify(errorWords(event.reason), 'error'));
addEventListener('error', (event) => event.error && notify(errorWords(event.error), 'error'));

document.body.append(spareFocus(header), spareFocus(banner), main, spareFocus(noticeBoard),
  acceptDrops(() => shown?.view.dropTarget?.()));
render();
client.link.connect();

// One student's whole screen, as the teacher watches it or types on it.
/** @import { Client } from './client.js' */
/** @import { SchoolClass, State } from './protocol.js' */
import { Console } from './console.js';
import { button, element, hint, refill, row, section } from './dom.js';

export class WatchPane {
  #client;
  #controls = element('div');
  #console;
  #typing = false;

  /** @param {Client} client */
  constructor(client) {
    this.#client = client;
    this.#console = new Console(client, { lead: this.#controls });
    this.element = this.#console.element;
  }

  /**
   * @param {SchoolClass} group
   * @param {State['screen']} screen
   */
  update({ students, watching, typing }, screen) {
    const place = students.findIndex(({ id }) => id === watching);
    const student = students[place];
    const neighbours = [students.at(place - 1)?.id, students[(place + 1) % students.length]?.id];
    /** @param {number} [id] */
    const watch = (id) => this.#client.ask('watch', { student: id });
    this.#console.update(screen);
    refill(this.#controls, [student, typing, neighbours], () => [student && section('Watching',
      element('p', 'names', element('strong', {}, student.name),
        element('span', 'hint', `${student.login} · ${student.online ? 'on' : 'off'}`)),
      !screen && student.trouble !== '' && hint(student.trouble),
      row(button('The wall', () => watch()), button('Previous', () => watch(neighbours[0])),
        button('Next', () => watch(neighbours[1]))),
      row(
        button(typing ? 'Give the keyboard back' : 'Take the keyboard',
          () => this.#client.ask('watch', { student: watching, typing: !typing }), 'primary'),
        student.hand > 0 && button('Lower the hand',
          () => this.#client.ask('lower-hand', { student: watching }), 'raised')))]);
    if (typing && !this.#typing) {
      this.#console.focus();
    }
    this.#typing = typing;
  }

  focus() {
    this.#controls.querySelector('button')?.focus();
  }

  close() {
    this.#console.close();
  }
}

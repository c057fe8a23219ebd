// The teacher's grid of live screens. Only those in sight are asked for.
/** @import { Client } from './client.js' */
/** @import { Student } from './protocol.js' */
import { button, element, refill, setText } from './dom.js';
import { Tube } from './tube.js';

const MOST_SCREENS = 64;

class Tile {
  inSight = false;
  #name = element('span', 'name');
  #badges = element('span', 'badges');
  #trouble = element('span', 'trouble');

  /**
   * @param {Client} client
   * @param {number} student
   */
  constructor(client, student) {
    this.tube = new Tube(client.display(student), { isSmall: true });
    this.element = button(this.tube.canvas, () => client.ask('watch', { student }), 'tile');
    this.element.append(element('span', 'caption', this.#name, ' ', this.#badges), this.#trouble);
  }

  /** @param {Student} student */
  update({ name, online, hand, onShow, trouble }) {
    setText(this.#name, name);
    setText(this.#trouble, trouble);
    this.element.title = name;
    this.element.classList.toggle('off', !online);
    this.element.classList.toggle('has-hand', hand > 0);
    refill(this.#badges, [online, hand, onShow], () => [
      hand > 0 && element('span', 'badge raised', `Hand ${hand}`),
      onShow && element('span', 'badge', 'On show'),
      !online && element('span', 'hint', 'off'),
    ]);
  }
}

export class Wall {
  element = element('div', { class: 'wall', role: 'group', 'aria-label': 'Students’ screens' });
  #client;
  /** @type {Map<number, Tile>} */
  #tiles = new Map();
  #asked = '';
  #sight = new IntersectionObserver((entries) => {
    for (const tile of this.#tiles.values()) {
      const entry = entries.findLast(({ target }) => target === tile.element);
      tile.inSight = entry?.isIntersecting ?? tile.inSight;
    }
    this.#askForScreens();
  });

  /** @param {Client} client */
  constructor(client) {
    this.#client = client;
    this.element.addEventListener('keydown', (event) => this.#moveFocus(event));
  }

  /** @param {Student[]} students */
  update(students) {
    const gone = this.#tiles;
    this.#tiles = new Map();
    for (const student of students) {
      const tile = gone.get(student.id) ?? new Tile(this.#client, student.id);
      gone.delete(student.id);
      tile.update(student);
      this.#tiles.set(student.id, tile);
      this.#sight.observe(tile.element);
    }
    for (const tile of gone.values()) {
      this.#sight.unobserve(tile.element);
      tile.tube.close();
    }
    refill(this.element, [...this.#tiles.keys()],
      () => [...this.#tiles.values()].map((tile) => tile.element));
    this.#askForScreens();
  }

  /** @param {number} student */
  focus(student) {
    (this.#tiles.get(student) ?? [...this.#tiles.values()][0])?.element.focus();
  }

  close() {
    this.#sight.disconnect();
    this.#tiles.forEach((tile) => tile.tube.close());
  }

  #askForScreens() {
    const students = [...this.#tiles].filter(([, tile]) => tile.inSight).map(([id]) => id)
      .slice(0, MOST_SCREENS);
    const wish = `${this.#client.calls} ${students}`;
    if (wish !== this.#asked && this.#client.link.status.is === 'online') {
      this.#asked = wish;
      // It fails if the class was closed or the line lost meanwhile; the next state asks again.
      this.#client.ask('wall', { students }).catch(() => (this.#asked = ''));
    }
  }

  /** @param {KeyboardEvent} event */
  #moveFocus(event) {
    const tiles = [...this.#tiles.values()].map((tile) => tile.element);
    const across = tiles.filter((tile) => tile.offsetTop === tiles[0].offsetTop).length;
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -across, ArrowDown: across }[event.key];
    if (step !== undefined && !event.altKey) {
      event.preventDefault();
      tiles[tiles.findIndex((tile) => tile === event.target) + step]?.focus();
    }
  }
}

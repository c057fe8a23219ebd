// A student's side of a lesson: what the teacher is doing, their messages, and the hand.
/** @import { Client } from './client.js' */
/** @import { Lesson } from './protocol.js' */
import { button, element, refill } from './dom.js';

const ATTENTION_WORDS = {
  none: '', watching: 'Your teacher is watching.', typing: 'Your teacher has your keyboard.',
};

/** @param {Lesson} lesson */
function standingOf(lesson) {
  return [
    lesson.frozen && 'Frozen by your teacher.',
    lesson.showing && 'Your teacher is showing this.',
    lesson.onShow && 'The class sees your screen.',
    ATTENTION_WORDS[lesson.attention],
  ].filter(Boolean).join(' ');
}

export class LessonBands {
  element = element('div', { class: 'bands', role: 'status' });
  hand = element('div', 'hand');
  #client;
  #afterUse;

  /**
   * @param {Client} client
   * @param {() => void} [afterUse] of a button that then goes away
   */
  constructor(client, afterUse) {
    this.#client = client;
    this.#afterUse = afterUse;
  }

  /** @param {Lesson | null} lesson */
  update(lesson) {
    const standing = lesson && standingOf(lesson);
    const { unread = 0, message = '', hand = 0 } = lesson ?? {};
    refill(this.element, [standing, unread, message], () => [
      standing ? element('div', 'band', standing) : null,
      unread > 0 && element('div', 'band warning',
        element('span', {}, element('strong', {}, 'Teacher: '), message),
        button(unread > 1 ? 'Next message' : 'Got it', () => {
          this.#afterUse?.();
          return this.#client.ask('read-message');
        })),
    ]);
    refill(this.hand, lesson?.hand, () => [
      lesson && button(hand > 0 ? `Lower your hand (number ${hand} in line)` : 'Raise your hand',
        () => this.#client.ask('hand', { up: hand === 0 }), hand > 0 ? 'raised' : ''),
    ]);
  }
}

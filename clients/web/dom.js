// Makes elements. A string only ever becomes a text node or an attribute, never markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */

/** @param {Child[]} children */
function present(children) {
  return children.filter((child) => child !== false && child !== null && child !== undefined);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes | string} [attributes] or just the class
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  const all = typeof attributes === 'string' ? { class: attributes } : attributes;
  for (const [name, value] of Object.entries(all)) {
    if (value !== undefined && value !== false) {
      made.setAttribute(name, value === true ? '' : String(value));
    }
  }
  made.append(...present(children));
  return made;
}

/**
 * A promise that the action rejects becomes a notice; see main.js.
 * @param {Child} label
 * @param {() => unknown} action
 * @param {Attributes | string} [attributes]
 */
export function button(label, action, attributes) {
  const made = element('button', attributes, label);
  made.type = 'button';
  made.addEventListener('click', () => action());
  return made;
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
export function field(label, control) {
  return element('label', 'field', element('span', {}, label), control);
}

/**
 * @param {[value: string | number, label: string][]} options
 * @param {string | number} [chosen]
 * @param {Attributes} [attributes]
 */
export function choice(options, chosen, attributes) {
  const made = options.map(([value, label]) =>
    element('option', { value, selected: value === chosen }, label));
  return element('select', attributes, ...made);
}

/**
 * @param {string} title
 * @param {Child[]} children
 */
export function section(title, ...children) {
  return element('section', { 'aria-label': title }, element('h2', {}, title), ...children);
}

/** @param {Child[]} children */
export function row(...children) {
  return element('div', 'row', ...children);
}

/** @param {Child[]} children */
export function hint(...children) {
  return element('p', 'hint', ...children);
}

/**
 * A click on a button in there leaves the focus alone: one who uses the mouse expects to type on.
 * @param {HTMLElement} parent
 */
export function spareFocus(parent) {
  parent.addEventListener('mousedown', (event) => {
    if (event.target instanceof Element && event.target.closest('button, summary')) {
      event.preventDefault();
    }
  });
  return parent;
}

/**
 * Leaves text that is the same alone, which keeps a selection and spares screen readers.
 * @param {Node} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) {
    node.textContent = text;
  }
}

/** @type {WeakMap<Element, string>} */
const filledFrom = new WeakMap();

/**
 * Builds the children anew if the facts differ from last time. The focus keeps its place.
 * @param {HTMLElement} parent
 * @param {unknown} facts
 * @param {() => Child[]} build
 */
export function refill(parent, facts, build) {
  const signature = JSON.stringify(facts);
  if (filledFrom.get(parent) === signature) {
    return;
  }
  filledFrom.set(parent, signature);
  const controls = () => [...parent.querySelectorAll('button, select, input')];
  const place = controls().findIndex((control) => control === document.activeElement);
  parent.replaceChildren(...present(build()));
  const successor = controls().slice(0, place + 1).pop();
  if (successor instanceof HTMLElement) {
    successor.focus();
  }
}

// Builds the page from nodes. A string always becomes a text node, so nothing a caller wrote can become markup.

/** An element from "tag.class.class" and its children; null, undefined and false are left out. */
export function el(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes);
  element.append(...children.flat(Infinity).filter(child => child != null && child !== false));
  return element;
}

const shown = new Map();

/** Draws a part of the page again only if its data has changed, which keeps a selection or a focus in it. */
export function show(id, data, draw) {
  const json = JSON.stringify(data);
  if (shown.get(id) !== json) {
    document.getElementById(id).replaceChildren(...[draw(data)].flat(Infinity).filter(Boolean));
    shown.set(id, json);
  }
}

/** A list of links, each of which stays the same element while it is listed, so that a refresh loses no focus and no click. */
export function showKeyed(id, items, href, draw) {
  const list = document.getElementById(id);
  const wanted = new Set(items.map(href));
  [...list.children].filter(anchor => !wanted.has(anchor.hash)).forEach(anchor => anchor.remove());
  items.forEach((item, place) => {
    const anchor = [...list.children].find(each => each.hash === href(item)) ?? Object.assign(el('a.entry'), {href: href(item)});
    if (list.children[place] !== anchor) {
      list.insertBefore(anchor, list.children[place]);
    }
    anchor.ariaCurrent = String(anchor.hash === location.hash);
    const json = JSON.stringify(item);
    if (anchor.drawn !== json) {
      anchor.replaceChildren(...draw(item).filter(Boolean));
      anchor.drawn = json;
    }
  });
}

export const none = text => el('p.none', text);

/** A word from one of Sluice's own fixed sets, colored by the style sheet. */
export const badge = word => el(`span.badge.${word}`, word);

export const table = (headings, rows) =>
  el('table', el('thead', el('tr', headings.map(heading => el('th', heading)))), el('tbody', rows));

export const row = (...cells) => el('tr', cells.map(cell => el('td', cell)));

export const rate = bitsPerSecond => `${bitsPerSecond / 1000} kbit/s`;

export const flowIds = flows => (flows ?? []).map(([component, flow]) => `<${component},${flow}>`).join(' ');

/** The time of day in UTC, with the date on hover. */
export function time(instant) {
  const iso = new Date(instant).toISOString();
  return Object.assign(el('time', iso.slice(11, 23)), {dateTime: iso, title: iso});
}

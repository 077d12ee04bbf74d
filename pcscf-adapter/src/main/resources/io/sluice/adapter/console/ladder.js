// A session's steps and events as a message sequence chart.
import {el, none, rate, time} from './dom.js';

const NODES = ['P-CSCF', 'Adapter', 'PDF', 'GGSN'];

const request = name => ({path: 'rest.right', name});
const fromGgsn = (code, name) => ({path: 'go.left', code, name});
const decision = name => ({path: 'go.right', code: 'DEC', name});

const GO_ARROWS = {
  'request': fromGgsn('REQ', 'authorization'),
  'report': fromGgsn('RPT', 'report'),
  'delete': fromGgsn('DRQ', 'delete'),
  'authorization': decision('authorize'),
  'gate-decision': decision('gates'),
  'refusal': {...decision('refuse'), path: 'go.right.bad'},
  'revocation': {...decision('revoke'), path: 'go.right.bad'},
};

function wording({kind, note}) {
  const grant = kind === 'authorization' && /^(\w) (\d+)\/(\d+)$/.exec(note);
  if (grant) {
    return `class ${grant[1]} ↑${grant[2] / 1000} ↓${rate(grant[3])}`;
  }
  return kind === 'offer' || kind === 'answer' ? `SDP from ${note === 'ue' ? 'UE' : note}` : note;
}

/** Names a step's dialog if the call has several, and likewise its bearer. */
function subjects(steps) {
  const several = ofGo => new Set(steps.filter(step => step.subject && step.kind in GO_ARROWS === ofGo).map(step => step.subject)).size > 1;
  const [dialogs, bearers] = [several(false), several(true)];
  let handle; // A Go message without one has that of the last.
  return ({kind, subject}) => kind in GO_ARROWS
    ? (handle = subject ?? handle) && bearers && `bearer ${handle}`
    : subject && dialogs && `dialog ${subject}`;
}

function arrows(steps, events) {
  const subject = subjects(steps);
  const all = [];
  const waiting = [...events];
  const eventsBefore = instant => {
    while (waiting.length > 0 && Date.parse(waiting[0].time) < instant) {
      const event = waiting.shift();
      all.push({path: 'event.left', name: event.type, time: event.time});
    }
  };
  let afterRequest = false;
  for (const step of steps) {
    eventsBefore(Date.parse(step.time));
    const arrow = GO_ARROWS[step.kind] ?? request(step.kind);
    // A decision that no REQ asked for: the change reached the PDF through the store.
    if (afterRequest && arrow.code === 'DEC') {
      all.push({path: 'store.right', name: 'via Redis'});
    }
    afterRequest = !arrow.code;
    all.push({...arrow, note: [wording(step), subject(step)].filter(Boolean).join(', '), time: step.time});
  }
  eventsBefore(Infinity);
  return all;
}

function rung(arrow) {
  const label = el('span.label', arrow.code && el('b', arrow.code, ' '), arrow.name);
  return el('li',
    arrow.time ? time(arrow.time) : el('span'),
    el(`div.arrow.${arrow.path}`, label, el('span.shaft'), el('span.note', arrow.note)));
}

export function ladder({steps, cut, events}) {
  const since = cut ? Date.parse(steps[0].time) : -Infinity;
  return [
    el('div.nodes', el('span', 'UTC'), NODES.map(node => el('b', node))),
    el('ol.ladder', arrows(steps, events.filter(event => Date.parse(event.time) >= since)).map(rung)),
    cut && none(`A session keeps its latest ${steps.length} steps.`),
  ];
}

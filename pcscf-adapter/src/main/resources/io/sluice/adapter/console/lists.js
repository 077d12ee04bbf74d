// The side panel: GGSNs, networks, sessions and the records of ended calls.
import {badge, el, none, rate, show, showKeyed, time} from './dom.js';

export const link = (kind, id) => `#${new URLSearchParams({[kind]: id})}`;

function ggsn({pep, address, connected, device, capabilities}) {
  const limit = (name, most) => `${name} ${most ?? '∞'}`;
  return el('div.entry',
    el('div.line', el('b', pep), el('code', address)),
    device && el('div.minor', device),
    el('div.minor', [
      limit('bindings', capabilities.maxBindings),
      limit('flows', capabilities.maxFlows),
      limit('ICIDs', capabilities.maxIcids),
    ].join(' · ')),
    el('div.minor', `since ${connected.slice(0, 19).replace('T', ' ')} UTC`));
}

/** What is booked against each limit, and the refusals by cause. */
function network({name, enforce, limits, booked, refusals, gatewayFault}) {
  const meter = (label, limit, value) => Object.assign(el('meter'), {max: limit, high: 0.85 * limit, value, ariaLabel: label});
  const load = (label, resource, text) => el('div.minor.load',
    el('span', `${label} ${text(booked[resource])}`, resource in limits && ` of ${text(limits[resource])}`),
    resource in limits && meter(label, limits[resource], booked[resource]));
  return el('div.entry',
    el('div.line', el('b', name), !enforce && el('span.badge', 'not enforced')),
    load('calls', 'calls', String), load('↑', 'uplink', rate), load('↓', 'downlink', rate),
    Object.entries(refusals).map(([cause, count]) => el('div.minor', `${enforce ? 'refused' : 'would refuse'}, ${cause}: ${count}`)),
    gatewayFault && el('p.alert.bad', `Its gateway is away: ${gatewayFault}.`));
}

const party = uri => uri?.replace(/^(sips?|tel):([^@;?]+).*/i, '$2') ?? '?';

/** What a session's entry and a record's have in common. */
function call({id, callId, caller, callee}, word, trouble, summary, instant) {
  return [
    el('div.line', el('b', caller || callee ? `${party(caller)} → ${party(callee)}` : id), el('span.badges', trouble && badge('trouble'), ' ', badge(word))),
    callId && el('div.minor', callId),
    el('div.line.minor', el('span', summary.join(' · ')), time(instant)),
  ];
}

const session = ({session: it, trouble}) =>
  call(it, it.state, trouble, [...it.media, `${it.bearerCount} bearer${it.bearerCount === 1 ? '' : 's'}`], it.created);

const record = it => call({...it, id: it.session}, it.cause, it.trouble, [it.ue, ...it.media.map(media => media.type)], it.ended);

export function showLists({ggsns, networks, sessions, more, records}, searching) {
  show('ggsns', ggsns, all => all.length > 0 ? all.map(ggsn) : none('No GGSN is connected.'));
  show('networks', networks, all => all.length > 0 && [el('h2', 'Networks'), all.map(network)]);
  showKeyed('sessions', sessions, each => link('session', each.session.id), session);
  showKeyed('records', records, each => link('record', each.id), record);
  document.getElementById('ended').hidden = records.length === 0;
  const empty = searching ? records.length === 0 && 'Nothing has exactly that name.' : 'No sessions.';
  show('hint', sessions.length === 0 ? empty : more && 'Search to find an older session.', text => text && none(text));
}

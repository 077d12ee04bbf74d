// Keeps the page current. The chosen session is the fragment of the address, so that a link to it can be shared.
import {badge, el, none, rate, show, time} from './dom.js';
import {showSession} from './session.js';

const search = document.getElementById('search');
const faults = new Map();
let overview = null;

const chosen = () => new URLSearchParams(location.hash.slice(1)).get('session');
const link = id => `#${new URLSearchParams({session: id})}`;

/** Null for 404. The address is rebuilt because fetch refuses one that holds a password. */
async function get(route, query) {
  const url = `${location.origin}${location.pathname}/${route}?${new URLSearchParams(query)}`;
  const response = await fetch(url, {signal: AbortSignal.timeout(5000)});
  if (response.status === 404) {
    return null;
  }
  const body = await response.json();
  if (!response.ok) {
    throw new Error(body.detail ?? `status ${response.status}`);
  }
  return body;
}

/** Loads and draws now and again while the page is in view. Returns a function that starts over at once. */
function follow(period, load, draw) {
  let timer;
  let latest = 0;
  async function turn() {
    clearTimeout(timer);
    const mine = ++latest;
    try {
      const data = await load();
      if (mine === latest) {
        draw(data);
        faults.delete(load);
      }
    } catch (failure) {
      faults.set(load, failure.message);
    }
    showStatus();
    if (mine === latest && !document.hidden) {
      timer = setTimeout(turn, period);
    }
  }
  document.addEventListener('visibilitychange', turn);
  turn();
  return turn;
}

function showStatus() {
  const [fault] = faults.values();
  const status = document.getElementById('status');
  status.className = fault ? 'stale' : 'live';
  show('status', fault ? `not updating: ${fault}` : 'live', text => text);
}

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
  const load = (label, resource, text) => el('div.minor.load',
    el('span', `${label} ${text(booked[resource])}`, resource in limits && ` of ${text(limits[resource])}`),
    resource in limits && Object.assign(el('meter'), {max: limits[resource], high: 0.85 * limits[resource], value: booked[resource], ariaLabel: label}));
  return el('div.entry',
    el('div.line', el('b', name), !enforce && el('span.badge', 'not enforced')),
    load('calls', 'calls', String), load('↑', 'uplink', rate), load('↓', 'downlink', rate),
    Object.entries(refusals).map(([cause, count]) => el('div.minor', `${enforce ? 'refused' : 'would refuse'}, ${cause}: ${count}`)),
    gatewayFault && el('p.alert.bad', `Its gateway is away: ${gatewayFault}.`));
}

function entry({id, state, callId, created, media, bearerCount}, current) {
  const anchor = el('a.entry',
    el('div.line', el('b', id), badge(state)),
    callId && el('div.minor', callId),
    el('div.line.minor',
      el('span', [...media, `${bearerCount} bearer${bearerCount === 1 ? '' : 's'}`].join(' · ')), time(created)));
  return Object.assign(anchor, {href: link(id), ariaCurrent: String(id === current)});
}

function showOverview(next) {
  overview = next;
  show('version', overview.version, text => text);
  if (!chosen() && overview.sessions.length > 0) {
    location.replace(link(overview.sessions[0].id));
  }
  show('ggsns', overview.ggsns, all => all.length > 0 ? all.map(ggsn) : none('No GGSN is connected.'));
  show('networks', overview.networks, all => all.length > 0 && [el('h2', 'Networks'), all.map(network)]);
  const empty = search.value.trim() ? 'Nothing has exactly that name.' : 'No sessions yet.';
  show('sessions', [overview.sessions, overview.more, chosen(), empty], ([sessions, more, current]) => [
    sessions.length > 0 ? sessions.map(session => entry(session, current)) : none(empty),
    more && none('Search to find an older session.'),
  ]);
}

function showChosen(detail) {
  document.getElementById('session').hidden = !detail;
  const absent = chosen() ? `There is no session ${chosen()}. A released one is kept for a minute.`
    : 'A session appears here with its first offer.';
  show('absent', detail ? '' : absent, text => text);
  if (detail) {
    showSession(detail);
  }
}

const reloadOverview = follow(2000, () => get('overview', {find: search.value.trim()}), showOverview);
const reloadSession = follow(1000, () => chosen() ? get('session', {id: chosen()}) : null, showChosen);

let typing;
search.addEventListener('input', () => {
  clearTimeout(typing);
  typing = setTimeout(reloadOverview, 200);
});
addEventListener('hashchange', () => {
  reloadSession();
  if (overview) {
    showOverview(overview);
  }
});

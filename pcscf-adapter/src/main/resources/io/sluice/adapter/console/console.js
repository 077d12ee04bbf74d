// Keeps the page current. The chosen session or record is the fragment of the address, so that a link to it can be shared.
import {el, show} from './dom.js';
import {link, showLists} from './lists.js';
import {showRecord, showSession} from './session.js';

const search = document.getElementById('search');
const faults = new Map();
let overview = null;

/** The kind, which is "session" or "record", and the id; or nothing. */
const chosen = () => [...new URLSearchParams(location.hash.slice(1))].find(([kind]) => ['session', 'record'].includes(kind)) ?? [];

/** Null for 404. The address is rebuilt because fetch refuses one that holds a password. */
async function get(route, query) {
  const url = `${location.origin}${location.pathname}/${route}?${new URLSearchParams(query)}`;
  const response = await fetch(url, {signal: AbortSignal.timeout(5000)}).catch(() => {
    throw new Error('Sluice does not answer');
  });
  if (response.status === 404) {
    return null;
  }
  const body = await response.json().catch(() => null);
  if (!response.ok || !body) {
    throw new Error(body?.detail ?? `the server gave an answer that is not Sluice's, with status ${response.status}`);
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

function firstListed() {
  const [session] = overview.sessions;
  const [record] = overview.records;
  return session ? link('session', session.session.id) : record && link('record', record.id);
}

function showOverview(next) {
  overview = next;
  show('version', overview.version, text => text);
  if (chosen().length === 0 && firstListed()) {
    location.replace(firstListed());
  }
  showLists(overview, search.value.trim() !== '');
}

function showInstead(...content) {
  document.getElementById('session').hidden = true;
  document.getElementById('absent').replaceChildren(...content);
}

function showChosen(detail) {
  const [kind, id] = chosen();
  if (detail) {
    showInstead();
    document.getElementById('session').hidden = false;
    document.getElementById('live').hidden = kind === 'record';
    (kind === 'record' ? showRecord : showSession)(detail);
  } else if (kind) {
    showInstead(`There is no ${kind} ${id}. `, kind === 'session' ? 'A released one is kept for a minute. Its record lasts longer.' : '');
  } else if (!document.querySelector('#absent code')) {
    showInstead('A call appears here with its first offer. To play one, run this in a checkout of Sluice: ',
      el('code', `./sluice demo --adapter ${location.origin} --pdf ${location.hostname}:3288`));
  }
}

const reloadOverview = follow(2000, () => get('overview', {find: search.value.trim()}), showOverview);
const reloadChosen = follow(1000, () => chosen().length > 0 ? get(chosen()[0], {id: chosen()[1]}) : null, showChosen);

let typing;
search.addEventListener('input', () => {
  clearTimeout(typing);
  typing = setTimeout(reloadOverview, 200);
});

search.addEventListener('keydown', async event => {
  if (event.key === 'Enter') {
    clearTimeout(typing);
    await reloadOverview();
    if (faults.size === 0 && firstListed()) {
      location.hash = firstListed();
    }
  }
});

addEventListener('hashchange', () => {
  showInstead('Waiting for Sluice.');
  reloadChosen();
  if (overview) {
    showOverview(overview);
  }
});

// One call: its names and what flowed and, while its session lasts, its flows, bearers and events.
import {badge, el, flowIds, none, rate, row, show, table, time} from './dom.js';
import {explanation} from './explanation.js';
import {ladder} from './ladder.js';

const notInForce = text => el('span.badge.not-in-force', text);

function identity({id, word, names}) {
  return [el('h2', id), badge(word), el('dl', names.filter(([, value]) => value).map(([name, value]) => el('div', el('dt', name), el('dd', value))))];
}

const namesOf = ({caller, callee, callId, icid, network, ue}) =>
  [['Caller', caller], ['Callee', callee], ['Call-ID', callId], ['ICID', icid], ['Network', network], ['UE', ue]];

/** The finding, and what flowed each way. */
function media({text, trouble, uplink, downlink, countsMissing}) {
  const counts = (way, {packets, bytes, gated, policed}) => row(way, ...[packets, bytes, gated, policed].map(count => count.toLocaleString('en')));
  return [
    el(trouble ? 'p.alert.bad' : 'p.alert.calm', text),
    uplink && table(['', 'Packets', 'Bytes', 'Gated', 'Over the rate'], [counts('↑ from the UE', uplink), counts('↓ to the UE', downlink)]),
    countsMissing && none(`There are no counts: ${countsMissing}.`),
  ];
}

function filter({protocol, source, destination, port}) {
  const host = destination.includes(':') ? `[${destination}]` : destination;
  return el('code', `${protocol} ${source} → ${host}:${port ?? '*'}`);
}

/** A row for each gate of a flow, which has several in one direction while a call is forked. */
function gates(component, flow, bearers, missingBearers) {
  const unenforced = missingBearers.some(missing => missing.component === component.number) || bearers.some(bearer => !bearer.inForce && bearer.state !== 'revoked'
    && bearer.flows.some(([number, own]) => number === component.number && own === flow.number));
  const gate = word => unenforced ? notInForce(`${word}, not in force`) : badge(word);
  const lanes = [['↑', flow.uplink], ['↓', flow.downlink]].filter(([, lane]) => lane);
  const rows = lanes.flatMap(([arrow, lane]) => lane.filters.map(each =>
    row('', el('code.rate', `${arrow} ${rate(lane.rate)}`), filter(each), gate(each.gate))));
  rows.slice(1).forEach(each => each.classList.add('continued'));
  rows[0]?.firstChild.append(
    el('code', flowIds([[component.number, flow.number]])), ' ', el('span.class', component.qosClass), ' ',
    flow.kind === 'rtcp' ? 'RTCP' : component.media);
  return rows;
}

function flows({components, bearers, missingBearers = []}) {
  const rows = components.flatMap(component => component.flows.flatMap(flow => gates(component, flow, bearers, missingBearers)));
  return rows.length > 0 ? table(['Flow, class', 'Rate', 'Filter', 'Gate'], rows) : none('No flow is authorized.');
}

function bearers(all) {
  const rows = all.map(bearer => row(
    el('div.free', bearer.pep), el('code', bearer.handle), el('code', flowIds(bearer.flows)), el('code', bearer.gcid),
    [badge(bearer.state), !bearer.inForce && bearer.state !== 'revoked' && [' ', notInForce('not in force')]]));
  return rows.length > 0 ? table(['GGSN', 'Handle', 'Flows', 'GCID', 'State'], rows) : none('No GGSN holds a bearer.');
}

function events(all) {
  const rows = all.map(event => row(
    time(event.time), badge(event.type), [el('div.free', event.pep), el('code', event.handle)],
    [event.reason ?? (event.gcid && `GCID ${event.gcid}`), event.detail && el('div.minor.free', event.detail)]));
  return rows.length > 0 ? table(['UTC', 'Type', 'Bearer', 'Detail'], rows) : none('Nothing to tell the P-CSCF yet.');
}

export function showRecord(record) {
  const {session, cause, created, answered, ended, gcids, finding, trouble, uplink, downlink, countsMissing} = record;
  const agreed = record.media.map(each => `${each.type} ↑ ${rate(each.uplinkRate)} ↓ ${rate(each.downlinkRate)}`).join(', ');
  const names = [...namesOf(record), ['Created', created], ['Answered', answered], ['Ended', ended], ['Media', agreed], ['GCIDs', gcids.join(' ')]];
  show('identity', {id: session, word: cause, names}, identity);
  show('media', {text: finding, trouble, uplink, downlink, countsMissing}, media);
}

export function showSession(detail) {
  const {id, state, components, missingBearers} = detail.session;
  show('identity', {id, word: state, names: [...namesOf(detail.session), ['Created', detail.created]]}, identity);
  show('media', {...detail.diagnosis, ...detail.traffic}, media);
  show('ladder', {steps: detail.steps, cut: detail.stepsCut, events: detail.events}, ladder);
show('flows', {components, bearers: detail.session.bearers, missingBearers}, flows);
  show('bearers', detail.session.bearers, bearers);
  show('events', detail.events, events);
  show('explanation', detail.explanation, explanation);
}

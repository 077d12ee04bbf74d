// For each class, rate, filter and gate: the rule that set it and the SDP lines behind it.
import {badge, el, flowIds, rate, row, table, time} from './dom.js';

const cite = ({text, line, in: body, from}) =>
  el('span.cite', el('code', text), ` ${body} line ${line} (${from === 'ue' ? 'UE' : from})`);

function finding(subject, what, found, value) {
  return found && row(subject, what, found.value == null ? 'none' : value(found.value), found.because, found.lines.map(cite));
}

function direction(subject, lane) {
  const rows = [
    finding(subject, 'rate', lane.rate, bits => el('code', rate(bits))),
    finding('', 'filter', lane.filter, text => el('code', text)),
    finding('', 'gate', lane.gate, badge),
  ];
  rows.slice(1).forEach(each => each?.classList.add('continued'));
  return rows;
}

function component({number, media, qosClass, flows}) {
  return [
    finding(el('b', `${number} ${media}`), 'class', qosClass, name => el('span.class', name)),
    flows.map(flow => {
      const id = el('code', flowIds([[number, flow.number]]));
      return [
        direction([id, ` ${flow.kind} ↑`], flow.uplink),
        direction([id.cloneNode(true), ` ${flow.kind} ↓`], flow.downlink),
      ];
    }),
  ];
}

function dialog({dialog: tag, earlyMedia, components}) {
  return [
    (tag || earlyMedia) && el('h3', tag && ['Dialog ', el('code', tag), ' '], earlyMedia && `P-Early-Media: ${earlyMedia}`),
    table(['Flow', '', 'Decided', 'Rule', 'SDP'], components.map(component)),
  ];
}

export function explanation({summary, refusals, warnings, dialogs, bearers}) {
  return [
    el('p', summary),
    refusals.map(refusal => el('p.alert.bad', time(refusal.time), ' ', el('b', refusal.reason),
      ` for ${refusal.pep}, handle ${refusal.handle}: `, refusal.detail)),
    warnings.map(warning => el('p.alert', warning)),
    bearers.filter(bearer => !bearer.inForce).map(bearer =>
      el('p.alert', `What follows is not in force on handle ${bearer.handle} of ${bearer.pep}: ${bearer.notInForceBecause}.`)),
    bearers.map(bearer => el('p', `Handle ${bearer.handle} of ${bearer.pep} has class ${bearer.qosClass}, `,
      `${rate(bearer.uplink)} up and ${rate(bearer.downlink)} down: ${bearer.because}.`)),
    dialogs.map(dialog),
  ];
}

'use strict';

const ROWS_PER_PAGE = 100;
const MOST_RULES_SHOWN = 500;
const BASE = location.pathname.replace(/\/console\/?$/, '');
const OUTCOME_OF_CELL = { G: 'granted', D: 'denied', '?': 'depends' };
const BADGES = {
  granted: ['granted', '✓'], grant: ['granted', '✓'],
  denied: ['denied', '✕'], deny: ['denied', '✕'],
  depends: ['depends', '?'], abstain: ['neutral', '–'], 'not asked': ['neutral', '·'], off: ['neutral', '○'],
};

const byId = id => document.getElementById(id);
const count = (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
const outcomeOf = answer => (answer.granted ? 'granted' : 'denied');
const methodsOf = item => item.methods.join(', ') || 'ANY';

// Children are added as nodes or as text, never as markup, so nothing from a rule or a caller can become HTML.
function el(tag, attributes, ...children) {
  const node = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children.flat(Infinity).filter(child => child !== null && child !== false));
  return node;
}

const badge = word => el('span', { class: BADGES[word][0] }, `${BADGES[word][1]} ${word}`);
const notice = (severity, ...text) => el('p', { class: `finding ${severity}` }, text);
const headings = (...labels) => el('thead', {}, el('tr', {}, labels.flat().map(label => el('th', { scope: 'col' }, label))));

function matcher(input) {
  const words = byId(input).value.toLowerCase().split(/\s+/);
  return (...texts) => words.every(word => texts.flat().join(' ').toLowerCase().includes(word));
}

// It stays in this page's memory alone.
let token = '';

async function load(view, parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value !== null));
  const headers = { Accept: 'application/json', ...(token && { Authorization: `Bearer ${token}` }) };
  const reply = await fetch(new URL(`${BASE}${view}?${query}`, location.origin), { headers });
  if (reply.status === 401 || reply.status === 403) byId('token-form').hidden = false;
  if (!reply.ok) throw new Error(`The server answered ${reply.status}. Give a token, or reload the page if your session has ended.`);
  return reply.json();
}

// Shows only the latest request's answer, however the replies are ordered.
const latest = new Map();
async function showIn(id, produce) {
  latest.set(id, produce);
  const nodes = await produce().catch(error => [notice('error', error.message)]);
  if (latest.get(id) === produce) byId(id).replaceChildren(...nodes.flat());
}

const reasonOf = answer => el('div', { class: 'reason' }, answer.reason.split('\n').map(line => el('code', {}, line)));

function annotationsOf(answer) {
  return answer.annotations.map(check =>
    el('p', {}, badge(check.outcome), ' ', el('code', {}, check.annotation), el('br', {}), el('small', {}, check.place)));
}

function checksOf(endpoint, column) {
  return endpoint.checks.filter(check => check.cells[column] !== 'G').map(check =>
    el('p', {}, badge(OUTCOME_OF_CELL[check.cells[column]]), ' ', el('code', {}, check.check), el('br', {}), el('small', {}, check.place)));
}

function explainCell(endpoint, caller, column, outcome) {
  showIn('explanation', async () => {
    const answers = await Promise.all(endpoint.examples.map(example =>
      load('/explain', { ...example, ...caller.parameters })));
    return [
      el('h3', {}, `${methodsOf(endpoint)} ${endpoint.path} for ${caller.label} `, badge(outcome)),
      checksOf(endpoint, column),
      el('p', { class: 'note' }, answers.length > 1 ? 'The URL rules, by example:' : 'The URL rules:'),
      answers.map(reasonOf),
    ];
  });
}

function setUpMatrix(matrix, voters) {
  let page = 0;
  let rows = [];
  let columns = [];

  function cell(endpoint, index, first) {
    const outcome = OUTCOME_OF_CELL[endpoint.cells[index]];
    const label = `${methodsOf(endpoint)} ${endpoint.path} for ${matrix.callers[index].label}: ${outcome}`;
    return el('td', {}, el('button', { type: 'button', class: outcome, tabindex: first ? 0 : -1, 'aria-label': label }, `${BADGES[outcome][1]} ${outcome}`));
  }

  function draw() {
    const wantedEndpoint = matcher('endpoint-filter');
    const wantedCaller = matcher('caller-filter');
    const found = matrix.endpoints.filter(endpoint =>
      wantedEndpoint(methodsOf(endpoint), endpoint.path, endpoint.handler) && !(byId('open-filter').checked && endpoint.cells[0] === 'D'));
    const from = page * ROWS_PER_PAGE;
    rows = found.slice(from, from + ROWS_PER_PAGE);
    columns = [...matrix.callers.keys()].filter(index => wantedCaller(matrix.callers[index].label, matrix.callers[index].kind));
    byId('matrix').replaceChildren(
      headings('Endpoint', columns.map(index => el('span', {}, matrix.callers[index].label, el('small', {}, matrix.callers[index].kind)))),
      el('tbody', {}, rows.map((endpoint, row) => el('tr', {},
        el('th', { scope: 'row' }, el('code', {}, `${methodsOf(endpoint)} ${endpoint.path}`), el('small', {}, endpoint.handler)),
        columns.map((index, column) => cell(endpoint, index, row + column === 0))))));
    byId('shown').textContent = found.length ? `${from + 1}–${from + rows.length} of ${count(found.length, 'endpoint')}` : 'No endpoint matches';
    byId('previous').disabled = page === 0;
    byId('next').disabled = from + rows.length >= found.length;
    byId('previous').hidden = byId('next').hidden = found.length <= ROWS_PER_PAGE;
  }

  function positionOf(event) {
    const td = event.target.closest('td');
    return td && [td.parentElement.sectionRowIndex, td.cellIndex - 1];
  }

  // One cell at a time is a tab stop, so that Tab leaves the table in one step.
  function focusCell(row, column) {
    const button = byId('matrix').tBodies[0].rows[row]?.cells[column + 1]?.querySelector('button');
    if (!button) return null;
    byId('matrix').querySelector('[tabindex="0"]').tabIndex = -1;
    button.tabIndex = 0;
    button.focus();
    return button;
  }

  byId('matrix').addEventListener('click', event => {
    const position = positionOf(event);
    if (!position) return;
    const button = focusCell(...position);
    byId('matrix').querySelector('[aria-pressed]')?.removeAttribute('aria-pressed');
    button.setAttribute('aria-pressed', 'true');
    explainCell(rows[position[0]], matrix.callers[columns[position[1]]], columns[position[1]], button.className);
  });
  byId('matrix').addEventListener('keydown', event => {
    const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    const position = positionOf(event);
    if (!move || !position) return;
    event.preventDefault();
    focusCell(position[0] + move[0], position[1] + move[1]);
  });
  ['endpoint-filter', 'caller-filter', 'open-filter'].forEach(id => byId(id).addEventListener('input', () => { page = 0; draw(); }));
  byId('previous').addEventListener('click', () => { page--; draw(); });
  byId('next').addEventListener('click', () => { page++; draw(); });
  byId('matrix-note').textContent = 'A cell joins the URL rules and the checks of the handler and of all that it calls.'
    + (voters.length ? ` ${voters.join(', ')}: taken to abstain here on attributes that it reads and does not claim.` : '');
  byId('users').replaceChildren(...matrix.callers.filter(caller => caller.kind === 'user').map(caller => el('option', {}, caller.label)));
  draw();
}

function strategyCard(name, result, inForce) {
  const votes = result.votes.filter(vote => name !== 'unanimous' || vote.vote !== 'abstain');
  return el('div', { class: inForce ? 'card active' : 'card' },
    el('h3', {}, `${name} `, badge(outcomeOf(result)), inForce && el('small', {}, ' in force')),
    votes.length > 0 && el('table', {}, headings('Voter', 'Vote'), el('tbody', {}, summarised(votes).map(vote =>
      el('tr', {}, el('td', {}, vote.voter, el('small', {}, vote.reason)), el('td', {}, badge(vote.vote)))))));
}

// Unanimous asks each voter once for each attribute, so its lists repeat themselves.
function summarised(votes) {
  const voted = new Set(votes.filter(vote => vote.vote !== 'not asked').map(vote => vote.voter));
  const kept = votes.filter(vote => vote.vote !== 'not asked' || !voted.has(vote.voter));
  return [...new Map(kept.map(vote => [`${vote.voter} ${vote.vote} ${vote.reason}`, vote])).values()];
}

function setUpTrial() {
  byId('try-form').addEventListener('submit', event => {
    event.preventDefault();
    const fields = [...new FormData(event.target)].map(([name, value]) => [name, value.trim() || null]);
    showIn('trial', async () => {
      const answer = await load('/explain', { ...Object.fromEntries(fields), compare: true });
      const cards = Object.entries(answer.strategies).map(([name, result]) => strategyCard(name, result, name === answer.strategy));
      return [reasonOf(answer), annotationsOf(answer), el('div', { class: 'cards' }, cards)];
    });
  });
}

function setUpRules(overview) {
  const describe = finding => notice(finding.severity, el('b', {}, `${finding.severity}: `), el('code', {}, `${finding.place}  ${finding.text}`), `\n${finding.message}`);
  const ruleAt = new Map(overview.rules.flatMap(rule => rule.places.map(place => [place, rule])));
  const findingsOf = new Map();
  overview.findings.forEach(finding => {
    const rule = ruleAt.get(finding.place);
    findingsOf.set(rule, [...(findingsOf.get(rule) ?? []), finding]);
  });
  const requires = rule => [rule.access, ...rule.attributes].filter(Boolean).join(', ');

  function draw() {
    const wanted = matcher('rule-filter');
    const found = overview.rules.filter(rule => wanted(rule.paths, rule.by, rule.name, requires(rule)) && (!byId('finding-filter').checked || findingsOf.has(rule)));
    byId('rules-shown').textContent = count(found.length, 'rule') + (found.length > MOST_RULES_SHOWN ? `, of which the first ${MOST_RULES_SHOWN} are shown` : '');
    byId('rule-table').replaceChildren(
      headings('Rule', 'Methods', 'Paths', 'Requires', 'Findings'),
      el('tbody', {}, found.slice(0, MOST_RULES_SHOWN).map(rule => el('tr', {},
        el('th', { scope: 'row' }, `${rule.number} ${rule.name ?? ''}`, el('small', {}, rule.place)),
        el('td', {}, methodsOf(rule)),
        el('td', {}, el('code', {}, rule.by ?? rule.paths.join(', ')), rule.by && el('small', {}, rule.paths.join(', ') || 'nothing here')),
        el('td', {}, el('code', {}, requires(rule)), rule.strategy ? el('small', {}, rule.strategy) : null),
        el('td', {}, rule.off ? [badge('off'), el('small', {}, rule.off)] : findingsOf.get(rule)?.map(describe) ?? el('small', {}, 'none'))))));
  }

  byId('other-findings').replaceChildren(...(findingsOf.get(undefined) ?? []).map(describe));
  ['rule-filter', 'finding-filter'].forEach(id => byId(id).addEventListener('input', draw));
  draw();
}

const VERDICTS = {
  equivalent: ['neutral', 'Nobody gains or loses.'], narrower: ['neutral', 'Nobody gains.'], wider: ['depends', 'Nobody loses.'],
  mixed: ['depends', 'Some gain, and some lose.'], unknown: ['depends', 'Somebody may gain.'],
};

function requestOf(example) {
  const who = !example.signedIn ? 'anonymous'
    : `${example.remembered ? 'remembered' : 'signed in'}, holding ${example.authorities.join(', ') || 'nothing'}`;
  return el('div', {}, el('code', {}, `${example.method} ${example.path}`), el('small', {}, example.ip ? `${who}, from ${example.ip}` : who));
}

function changesOf(report) {
  const keyOf = item => `${item.gain} ${item.ruleBefore} ${item.ruleAfter}`;
  const live = new Map(report.traffic.pairs.map(pair => [keyOf(pair), pair]));
  const foreseen = new Set(report.changes.map(keyOf));
  // Live requests can show what a regex hides from the comparison.
  const unforeseen = report.traffic.pairs.filter(pair => !foreseen.has(keyOf(pair)))
    .map(pair => ({ ...pair, ...pair.samples[0], before: pair.gain ? 'denied' : 'granted', after: pair.gain ? 'granted' : 'denied' }));
  const rows = [...report.changes, ...unforeseen].sort((one, other) => other.gain - one.gain).map(change => {
    const seen = live.get(keyOf(change));
    return el('tr', {},
      el('th', { scope: 'row' }, change.gain ? 'Gains' : 'Loses'),
      el('td', {}, requestOf(change)),
      el('td', {}, badge(change.before), el('small', {}, change.ruleBefore)),
      el('td', {}, badge(change.after), el('small', {}, change.ruleAfter)),
      el('td', {}, seen ? el('details', {}, el('summary', {}, count(seen.count, 'request')), seen.samples.map(requestOf)) : el('small', {}, 'none yet')));
  });
  return rows.length ? [el('div', { class: 'scroll' }, el('table', {}, headings('Change', 'For example', 'In force', 'Candidate', 'Live traffic'), el('tbody', {}, rows)))] : [];
}

const showChanges = () => showIn('comparison', async () => {
  const report = await load('/compare');
  if (report.fault) return [notice('error', el('b', {}, `${report.candidate} is faulty, and is not compared.`), `\n${report.fault}`)];
  const { compared, wouldGrant, wouldDeny, undecided } = report.traffic;
  const [style, meaning] = VERDICTS[report.verdict];
  return [
    el('p', {}, el('code', {}, report.candidate), ' is ', el('b', { class: style }, report.verdict), `. ${meaning} `,
      `Of ${count(compared, 'live request')}, it would newly grant ${wouldGrant} and deny ${wouldDeny}.`,
      undecided > 0 && ` It could not be asked about ${undecided} more.`),
    changesOf(report),
    report.doubts.map(doubt => notice('warning', doubt)),
  ];
});

const showImport = () => showIn('imported', async () => {
  const imported = await load('/import');
  const href = URL.createObjectURL(new Blob([imported.document], { type: 'application/yaml' }));
  return [
    el('p', {}, 'authz is observing, and changes no answer. ', el('a', { id: 'download', href, download: 'rules.yml' }, 'Download rules.yml'),
      ' and name it in ', el('code', {}, 'authz.candidate.file'), ' to compare it with the real answers.'),
    imported.untranslated.map(text => notice('warning', el('b', {}, 'Untranslated: '), text)),
    el('details', {}, el('summary', {}, 'Show the document'), el('pre', { class: 'scroll' }, imported.document)),
  ];
});

let started = false;
const start = () => showIn('alerts', async () => {
  const [overview, matrix] = await Promise.all([load(''), load('/matrix')]);
  byId('token-form').hidden = true;
  if (started) return [];
  started = true;
  byId('summary').textContent = [
    overview.observing ? 'observing Spring Security' : `${overview.strategy} strategy`,
    count(overview.rules.length, 'rule'),
    count(overview.endpoints.length, 'endpoint'),
    count(overview.findings.length, 'finding'),
    ...(overview.version ? [`version ${overview.version}`] : []),
  ].join(' · ');
  setUpMatrix(matrix, overview.voters);
  setUpTrial();
  byId('changes').hidden = byId('changes-link').hidden = !overview.candidate;
  byId('recount').addEventListener('click', showChanges);
  if (overview.candidate) showChanges();
  byId('import').hidden = byId('import-link').hidden = !overview.observing;
  if (overview.observing) showImport();
  setUpRules(overview);
  return [
    overview.sources.filter(source => source.fault).map(source =>
      notice('error', el('b', {}, `${source.name} is faulty since ${source.faultySince}, so the last good rules stay in force.`), `\n${source.fault}`)),
    overview.findings.length ? [notice('warning', el('a', { href: '#rules' }, `The analysis has ${count(overview.findings.length, 'finding')}.`))] : [],
  ];
});

byId('token-form').addEventListener('submit', event => {
  event.preventDefault();
  token = byId('token').value.trim().replace(/^Bearer\s+/i, '');
  event.target.reset();
  start();
});
start();

// Records as a server meets them, and the history that a server's process has.
const { cities, parsed, random, times, words } = require('./data');
const { ordkit } = require('./subject');

const [PLACES, WORDS] = [cities(), words()];
const STATUSES = ['paid', 'paid', 'paid', 'shipped', 'shipped', 'pending', 'refunded', 'cancelled'];
const FOLDERS = ['lib', 'src', 'dist', 'test', 'internal', 'utils'];

const hex = (length) => times(length, () => random.below(16).toString(16)).join('');
const FIELDS = {
  total: () => Math.round(random() * 1e7) / 100,
  id: () => `${hex(8)}-${hex(4)}-4${hex(3)}-a${hex(3)}-${hex(12)}`,
  date: () => new Date(1.7e12 + random() * 6e10).toISOString(),
  status: () => random.pick(STATUSES),
  name: (place) => place.name,
  country: (place) => place.country,
  word: () => random.pick(WORDS),
  url: (place) => `https://www.example.com/travel/guides/${place.country}/${place.name}`,
  path: () => `/srv/app/node_modules/@scope/package/${random.pick(FOLDERS)}/${random.pick(WORDS)}.js`,
};

function record(fields, serial) {
  const place = random.pick(PLACES);
  return Object.fromEntries([['serial', serial], ...fields.map((field) => [field, FIELDS[field](place)])]);
}

const records = (fields, size) => times(size, (serial) => record(fields, serial));

/** Sorts many shapes of record, by one-byte, two-byte, sliced and concatenated strings. V8 then specialises for none. */
function warmUp() {
  const keys = ['name', (row) => row.url.slice(8), (row) => row.id + row.name, (row) => `ж${row.date}`];
  const others = ['total', 'date', ['status', 'total'], { key: 'name', collation: new Intl.Collator('de') }];
  const shapes = times(11, (shape) =>
    parsed(records(Object.keys(FIELDS), 400).map((row) => ({ [`field${shape}`]: shape, ...row }))),
  );
  for (let call = 0; call < 400; call++) {
    const rows = shapes[call % shapes.length];
    ordkit.sortBy(rows, keys[call % keys.length]);
    ordkit.sortBy(rows.slice(0, 5 + random.below(200)), random.pick([...keys, ...others]));
    ordkit.toSorted(rows.slice(0, 5 + random.below(395)).map((row) => row[call % 2 ? 'total' : 'word']));
  }
}

/** Gives many different lists in turn, each parsed from JSON. */
function listsOf(make, size) {
  const lists = times(Math.ceil(4e4 / size), () => parsed(make(size)));
  let next = 0;
  return () => lists[next++ % lists.length];
}

module.exports = { SIZES: [20, 100, 1000, 10_000, 150_000], listsOf, records, warmUp };

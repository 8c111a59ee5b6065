// Players in LMDB, read in order, a page at a time. It needs the package "lmdb".
// Usage: node lmdb.js <folder for the database>.
const lmdb = require('lmdb');
const { keyCodec } = require('ordkit/keys');

const by = [{ key: 'team', collation: 'natural' }, { key: 'score', descending: true, nulls: 'first' }, 'id'];
const codec = keyCodec({ by, maxBytes: 1978 });

// By default the package would encode the keys again, in an order of its own.
const open = (path) => lmdb.open({ path, keyEncoding: 'binary' });

function insert(db, players) {
  db.transactionSync(() => {
    for (const player of players) db.putSync(codec.encode(player), player.name);
  });
}

/** Every player after the cursor, of one team or of all. A cursor that this codec did not make is a RangeError. */
function* scan(db, { team, cursor } = {}) {
  const { gte, lt } = codec.range(team === undefined ? [] : [team]);
  const next = cursor ? codec.range(codec.decode(cursor)).lt : gte;
  // A cursor from another team must not widen the range.
  const start = Buffer.compare(next, gte) > 0 ? next : gte;
  for (const { key, value } of db.getRange({ start, end: lt })) {
    const [team, score, id] = codec.decode(key);
    yield { team, score, id, name: value };
  }
}

/** `next` is the cursor of the following page, if there is one. */
function page(db, { team, cursor, size = 50 } = {}) {
  const players = [];
  for (const player of scan(db, { team, cursor })) {
    if (players.length === size) return { players, next: codec.encodeText(players.at(-1)) };
    players.push(player);
  }
  return { players };
}

function main(path) {
  if (!path) throw new Error('Give a folder for the database');
  const db = open(path);
  const players = [7, null, NaN, 9, 7].map((score, id) => ({ team: `t${9 + (id % 2)}`, score, id, name: `p${id}` }));
  insert(db, players);
  for (const player of scan(db)) console.log(player);
  return db.close();
}

if (require.main === module) main(process.argv[2]);

module.exports = { by, codec, insert, open, page, scan };

// An HTTP server that sorts a large table for each request, and stays free to answer others meanwhile.
// Run it, then open the address that it prints.
const { createServer } = require('node:http');
const { parseKeys, toSortedAsync } = require('ordkit');

const COLUMNS = ['id', 'price', 'name'];
const PAGE_SIZE = 50;

function makeTable(size) {
  return Array.from({ length: size }, (_, id) => ({
    id,
    price: Math.random() * 1000,
    name: `item ${(id * 7919) % size}`,
  }));
}

function serveTable(table, sortRows = toSortedAsync) {
  return createServer(async (request, response) => {
    const query = new URLSearchParams(request.url.split('?')[1]);

    // A client that hangs up stops its sort.
    const controller = new AbortController();
    response.on('close', () => controller.abort());
    try {
      const by = parseKeys(query.get('by'), { allow: COLUMNS });
      const offset = PAGE_SIZE * Number(query.get('page'));
      const rows = await sortRows(table, {
        by,
        descending: query.has('desc'),
        offset,
        limit: PAGE_SIZE,
        signal: controller.signal,
      });
      response.setHeader('content-type', 'application/json').end(JSON.stringify(rows));
    } catch (error) {
      if (!controller.signal.aborted)
        response.writeHead(error instanceof RangeError ? 400 : 500).end(`${error.message}\n`);
    }
  });
}

if (require.main === module) {
  const server = serveTable(makeTable(1_000_000)).listen(0, '127.0.0.1', () => {
    console.log(`http://127.0.0.1:${server.address().port}/?by=-price,name&page=0`);
  });
}

module.exports = { makeTable, serveTable };

const { DuckDBInstance } = require('@duckdb/node-api');

async function main(input, output, column) {
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run(`COPY (SELECT * FROM read_csv('${input}') ORDER BY ${column}) TO '${output}'`);
}

main(...process.argv.slice(2));

// The README's chart: how many times as fast as the built-in sort, as an SVG.
const { figure } = require('./format');

const CHARTED = [
  '20 records by a UUID',
  '100 records by an ISO date',
  '1000 records by a UUID',
  '1000 records by name, collated',
  '1000 records by a number',
  '10k records by status, then total',
  '10k records by a URL',
  '10k records, a.total - b.total',
  '10k records in order by an ISO date',
  '150k records by a number',
];
const [WIDTH, TOP, ROW, BARS_START, BARS_WIDTH] = [760, 62, 28, 290, 400];

/** Undefined unless all its cases were run. */
function drawChart(cases, subtitle) {
  if (!CHARTED.every((name) => cases.some((details) => details.name === name))) return undefined;
  const rows = CHARTED.map((name) => {
    const { results } = cases.find((details) => details.name === name);
    return { name, ratio: results['built-in'].ms / results.ordkit.ms };
  });
  const scale = BARS_WIDTH / Math.max(...rows.map(({ ratio }) => ratio));
  const bottom = TOP + ROW * rows.length;
  const builtIn = BARS_START + Math.round(scale);
  const bars = rows.map(({ name, ratio }, i) => {
    const [y, width] = [TOP + ROW * i, Math.round(ratio * scale)];
    return `  <text x="${BARS_START - 10}" y="${y + 15}" text-anchor="end">${name}</text>
  <rect x="${BARS_START}" y="${y}" width="${width}" height="20" fill="#2563eb"/>
  <text x="${Math.max(BARS_START + width, builtIn) + 6}" y="${y + 15}">${figure(ratio)}x</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 26}" font-family="sans-serif" font-size="13">
  <rect width="100%" height="100%" fill="white"/>
  <text x="16" y="26" font-size="16" font-weight="bold">How many times as fast as the built-in sort</text>
  <text x="16" y="45" fill="#555">${subtitle}</text>
${bars.join('\n')}
  <path d="M${builtIn} ${TOP - 4}V${bottom}" stroke="#111" stroke-dasharray="3"/>
  <text x="${builtIn}" y="${bottom + 14}" text-anchor="middle" fill="#555">built-in</text>
</svg>
`;
}

module.exports = { drawChart };

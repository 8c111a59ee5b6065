// A suite lists cases: { name, targets: { peer: least ratio }, maxMegabytes, maxMilliseconds, environment, measure }.
// `measure` gives { contender: { ms, megabytes } }, with ordkit among them.
module.exports = {
  typed: 'Typed arrays',
  values: 'Arrays and records',
  server: 'Async sorts, selection and the queue',
  files: 'The command',
  operators: 'Operators',
  loading: 'Loading',
};

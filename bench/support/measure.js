// Measures one case in this process, so that no other case has shaped its heap or its compiled code.
const [suite, index] = process.argv.slice(2);

Promise.resolve(require(`../suites/${suite}`)[index].measure()).then((results) => console.log(JSON.stringify(results)));

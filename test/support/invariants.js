// What must hold inside a SortedList and a PriorityQueue between calls. It reads their private fields.
const assert = require('node:assert/strict');

function checkList({ tree, entries, index, rows: owner }) {
  owner.ensureKeys();
  const leaves = [];
  const countBelow = (node, level) => {
    assert.ok(node.end < 128 && (node.end > 0 || tree.size === 0), `a node of ${node.end} rows`);
    for (const list of [node.items, node.handles, node.values ?? node.items]) assert.equal(list.length, node.end);
    if (level === 0) return (leaves.push(node), node.end);
    let total = 0;
    node.rows().forEach(({ item: child, prefix, second, sequence }, place) => {
      assert.ok(child.parent === node && child.place === place);
      assert.deepEqual([prefix, second, sequence], [child.numbers[0], child.numbers[1], total]);
      total += countBelow(child, level - 1);
    });
    return total;
  };
  assert.equal(tree.root.parent, undefined);
  assert.equal(countBelow(tree.root, tree.height), tree.size);
  assert.equal(tree.leafCount, leaves.length);
  // It is loaded afresh at the change after the one that leaves it sparse.
  assert.ok(tree.size >= 16 * (leaves.length - 2), `${leaves.length} leaves for ${tree.size} rows`);
  leaves.forEach((leaf, i) => assert.ok(leaf.next() === leaves[i + 1]));
  const rows = leaves.flatMap((leaf) => leaf.rows().map((row) => [row, leaf]));
  for (let i = 1; i < rows.length; i++) assert.ok(entries.precedes(rows[i - 1][0], rows[i][0]), `row ${i}`);
  checkIndex(
    index,
    rows.filter(([, leaf]) => !owner.unindexed.has(leaf)),
  );
}

function checkQueue({ heap: { rows, bits, numbers }, plain, entries, index }) {
  const { heap, stack } = plain;
  assert.equal(plain.size, heap.size + stack.size);
  assert.ok(plain.size === 0 || (rows.length === 0 && !index.homes));
  for (const { items = [], size } of [heap, stack]) assert.ok(items.slice(size).every((item) => item === undefined));
  // The heap's rows, then the stack's.
  plain.toRows().forEach((row, place, all) => {
    if (place > 0 && place < heap.size) assert.ok(entries.precedes(all[(place - 1) >> 2], row), `row ${place}`);
    if (place > heap.size && plain.isSorted) assert.ok(entries.precedes(row, all[place - 1]), `row ${place}`);
  });
  rows.forEach((row, place) => {
    assert.ok(place === 0 || entries.precedes(rows[(place - 1) >> bits], row), `row ${place}`);
    assert.deepEqual([numbers[2 * place], numbers[2 * place + 1]], [row.prefix, row.second]);
    assert.ok(!index.homes || row.place === place);
  });
  checkIndex(
    index,
    rows.map((row) => [row, row]),
  );
}

/** The index leads to every row, has an item's copies in the order added, and holds no other. */
function checkIndex(index, rowsAndHomes) {
  const { homes, selector } = index;
  if (!homes) return;
  const copies = new Map();
  for (const [{ item, handle }, home] of rowsAndHomes.toSorted(([a], [b]) => a.sequence - b.sequence)) {
    assert.ok(homes.get(handle) === home);
    if (selector === undefined) copies.set(item, [...(copies.get(item) ?? []), handle]);
  }
  for (const [item, handles] of copies) {
    const found = index.all(item);
    assert.ok(found.length === handles.length && found.every((handle, i) => handle === handles[i]));
  }
  const dead = new Set(homes.tombstones.filter((handle) => !homes.get(handle)));
  assert.equal(homes.size, rowsAndHomes.length + dead.size);
}

module.exports = { checkList, checkQueue };

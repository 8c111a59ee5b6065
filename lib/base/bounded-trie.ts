/** A cache by a sequence of tokens, which a lookup need not join or allocate. It starts afresh when it is full. */
export class BoundedTrie<Value> {
  root: TrieNode<Value> = new TrieNode();
  private size: number = 0;

  constructor(private readonly capacity: number) {}

  child(node: TrieNode<Value>, token: unknown): TrieNode<Value> {
    return this.again(node, token) ?? (node.recent = node.children?.get(token) ?? this.add(node, token));
  }

  /** The child, if it was the last one asked for. Calls come in bursts, and a Map costs as much as comparing three items. */
  again({ recent }: TrieNode<Value>, token: unknown): TrieNode<Value> | undefined {
    return recent !== undefined && recent.token === token ? recent : undefined;
  }

  private add(parent: TrieNode<Value>, token: unknown): TrieNode<Value> {
    if (++this.size > this.capacity) [this.root, this.size] = [new TrieNode(), 0];
    const node = new TrieNode<Value>(token);
    (parent.children ??= new Map()).set(token, node);
    return node;
  }
}

class TrieNode<Value> {
  value: Value | undefined = undefined;
  children: Map<unknown, TrieNode<Value>> | undefined = undefined;
  recent: TrieNode<Value> | undefined = undefined;

  constructor(readonly token?: unknown) {}
}

const modules = ["src/index.ts"];

function samples({ Deque, Entry, List, Pair, TreeSet, Vector, back_inserter, equal_to, hash }) {
  const items = Array.from({ length: 400 }, (_, index) => index);
  const containers = Object.entries({ Deque, List, TreeSet, Vector }).map(([name, Type]) => [name, new Type(items)]);
  const advance = (iterator, steps) => items.slice(0, steps).reduce((each) => each.next(), iterator);
  const iterators = containers.flatMap(([name, container]) => [
    [`${name} iterator`, (steps) => advance(container.begin(), steps)],
    [`${name} reverse iterator`, (steps) => advance(container.rbegin(), steps)],
  ]);
  return {
    ...Object.fromEntries(iterators.map(([name, make]) => [name, (steps) => make(steps % items.length)])),
    BackInsertIterator: (item) => back_inserter(new Vector([item])),
    Pair: (first, second) => new Pair(first, `second ${second}`),
    Entry: (key, value) => new Entry(key, value),
    "hash of text": { make: (a) => `text ${a}`, equals: equal_to, hash },
  };
}

export default { modules, samples };

const modules = ["src/index.ts"];

const long = (first) => Array.from({ length: 207 }, (_, index) => first + index);

const samples = ({ Either, HashMap, HashSet, LinkedList, Option, Stream, Tuple2, Vector, stringHashCode }) => ({
  Vector: (a, b, c) => Vector.of(a, b, c),
  "long Vector": (a) => Vector.ofIterable(long(a)),
  "Vector of strings": (a, b) => Vector.of(`a${a}`, `b${b}`),
  "Vector of values": (a, b) => Vector.of(Option.of(a), Option.of(b)),
  LinkedList: (a, b, c) => LinkedList.of(a, b, c),
  Stream: (a, b, c) => Stream.of(a, b, c),
  HashMap: (key, value) => HashMap.of([key, value], [0, 0]),
  HashSet: (a, b) => HashSet.of(a, -b),
  Tuple2: (a, b) => Tuple2.of(a, b),
  Either: (a) => Either.right(a),
  stringHashCode: { make: (a) => `text ${a}`, equals: Object.is, hash: stringHashCode },
});

export default { modules, samples };

const modules = ["dist/immutable.es.js"];

function samples({ List, Map, Range, Record, Set }) {
  const Point = Record({ x: 0, y: 0 });
  return {
    List: (a, b) => List.of(a, b),
    Map: (key, value) => Map([[key, value]]),
    Set: (a, b) => Set.of(a, -b),
    Range: (start, end) => Range(start % 50, 50 + (end % 50)),
    Record: (x, y) => Point({ x, y }),
  };
}

export default { modules, samples };

const modules = ["lib/src/index.js"];

function samples({ java: { lang, nio, text, util } }) {
  const filled = (collection, method, items) => {
    for (const item of items) collection[method](item);
    return collection;
  };
  return {
    Integer: (value) => new lang.Integer(value),
    Long: (value) => new lang.Long(BigInt(value)),
    String: (value) => new lang.String(`text ${value}`),
    StackTraceElement: (name, line) => new lang.StackTraceElement(`    at Type.name${name} (file.js:${line}:1)`),
    IntBuffer: (a, b) => nio.IntBuffer.wrap(Int32Array.of(a, b)),
    ParsePosition: (index) => new text.ParsePosition(index),
    ArrayList: (a, b) => filled(new util.ArrayList(), "add", [new lang.Integer(a), new lang.Integer(b)]),
    BitSet: (a, b) => filled(new util.BitSet(), "set", [a, 3000 + b]),
    HashSet: (a, b) => filled(new util.HashSet(), "add", [a, -b]),
  };
}

export default { modules, samples };

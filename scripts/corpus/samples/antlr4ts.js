const modules = ["index.js", "atn/index.js", "misc/index.js"];

function samples(_, atn, { Array2DHashSet, BitSet, IntegerList, Interval, IntervalSet, UUID }) {
  const state = (stateNumber) => Object.assign(new atn.BasicState(), { stateNumber });
  const context = (returnState) => atn.PredictionContext.EMPTY_FULL.getChild(returnState);
  const config = (number, alt, returnState) => atn.ATNConfig.create(state(number), alt, context(returnState));
  const filled = (collection, method, items) => {
    for (const item of items) collection[method](item);
    return collection;
  };
  const keys = new atn.ATNConfigSet().mergedConfigs.backingStore.comparator.keyComparator;
  return {
    ATNConfig: config,
    ATNConfigSet: (number, alt, returnState) =>
      filled(new atn.ATNConfigSet(), "add", [config(number, alt, returnState)]),
    KeyTypeEqualityComparer: { make: (state, alt) => ({ state, alt }), equals: keys.equals, hash: keys.hashCode },
    PredictionContext: context,
    LexerCustomAction: (rule, action) => new atn.LexerCustomAction(rule, action),
    LexerActionExecutor: (a, b) =>
      new atn.LexerActionExecutor([new atn.LexerTypeAction(a), new atn.LexerModeAction(b)]),
    Predicate: (rule, index) => new atn.SemanticContext.Predicate(rule, index, false),
    Array2DHashSet: (a, b) => filled(new Array2DHashSet(), "add", [a, -b]),
    BitSet: (a, b) => filled(new BitSet(), "set", [a, 3000 + b]),
    IntegerList: (a, b, c) => filled(new IntegerList(), "add", [a, b, c]),
    Interval: (a, b) => new Interval(a, b),
    IntervalSet: (a, b) => IntervalSet.of(a, 3000 + b),
    UUID: (a, b, c, d) => new UUID(a, b, c, d),
  };
}

export default { modules, samples };

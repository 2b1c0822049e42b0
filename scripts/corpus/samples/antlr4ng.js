const modules = ["dist/index.mjs"];

function samples(antlr) {
  const { ATNConfig, ATNConfigSet, BasicState, DFAState, EmptyPredictionContext, Interval, IntervalSet } = antlr;
  const { LexerActionExecutor, LexerATNConfig, LexerCustomAction, LexerModeAction, LexerTypeAction } = antlr;
  const state = (stateNumber) => Object.assign(new BasicState(), { stateNumber });
  const context = (returnState) => antlr.createSingletonPredictionContext(EmptyPredictionContext.instance, returnState);
  const configSet = (number, alt, returnState) => {
    const set = new ATNConfigSet();
    set.add(ATNConfig.createWithContext(state(number), alt, context(returnState)));
    return set;
  };
  return {
    ATNConfig: (number, alt, returnState) => ATNConfig.createWithContext(state(number), alt, context(returnState)),
    LexerATNConfig: (number, alt, returnState) =>
      LexerATNConfig.createWithContext(state(number), alt, context(returnState)),
    ATNConfigSet: configSet,
    DFAState: {
      make: (number, alt, returnState) => DFAState.fromConfigs(configSet(number, alt, returnState)),
      equals: DFAState.equals,
      hash: DFAState.hashCode,
    },
    PredictionContext: context,
    LexerCustomAction: (rule, action) => new LexerCustomAction(rule, action),
    LexerActionExecutor: (a, b) => new LexerActionExecutor([new LexerTypeAction(a), new LexerModeAction(b)]),
    Predicate: (rule, index) => new antlr.SemanticContext.Predicate(rule, index, false),
    Interval: (a, b) => new Interval(a, b),
    IntervalSet: (a, b) => IntervalSet.of(a, 3000 + b),
  };
}

export default { modules, samples };

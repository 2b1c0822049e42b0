const modules = ["token", "block", "component", "declaration", "function", "nth"].map(
  (name) => `dist/syntax/${name}.js`,
);

function samples(...loaded) {
  const { Block, Component, Declaration, Function, Nth, Token } = Object.assign({}, ...loaded);
  const ident = (name) => Token.Ident.of(`name ${name}`);
  const textTokens = ["AtKeyword", "Function", "Ident", "String", "URL"];
  return {
    ...Object.fromEntries(textTokens.map((type) => [`Token.${type}`, (text) => Token[type].of(`text ${text}`)])),
    "Token.Delim": (code) => Token.Delim.of(code),
    "Token.Hash": (text) => Token.Hash.of(`text ${text}`, true),
    "Token.Number": (value) => Token.Number.of(value / 8, false, false),
    "Token.Percentage": (value) => Token.Percentage.of(value / 2048, false),
    "Token.Dimension": (value, unit) => Token.Dimension.of(value / 8, `unit ${unit}`, false, false),
    Block: (a, b) => Block.of(Token.OpenParenthesis.of(), [ident(a), ident(b)]),
    Component: (a, b) => Component.of([ident(a), ident(b)]),
    Declaration: (name, value) => Declaration.of(`name ${name}`, [ident(value)], false),
    Function: (name, value) => Function.of(`name ${name}`, [ident(value)]),
    Nth: (step, offset) => Nth.of(step, offset),
  };
}

export default { modules, samples };

const modules = ["calculations", "color", "list", "map", "number", "string"].map(
  (name) => `dist/lib/src/value/${name}.js`,
);

function samples(...loaded) {
  const { CalculationInterpolation, CalculationOperation, SassCalculation, ...rest } = Object.assign({}, ...loaded);
  const { SassColor, SassList, SassMap, SassNumber, SassString } = rest;
  // An operation compares its operands by identity.
  const numbers = new Map();
  const number = (value) => numbers.get(value) ?? numbers.set(value, new SassNumber(value)).get(value);
  return {
    CalculationInterpolation: (text) => new CalculationInterpolation(`text ${text}`),
    CalculationOperation: (left, right) => new CalculationOperation("-", number(left), number(right)),
    SassCalculation: (a, b) => SassCalculation.min([number(a), number(b)]),
    SassColor: (red, green, blue) => new SassColor({ red: red / 8, green: green / 8, blue: blue / 8, space: "rgb" }),
    SassList: (a, b) => new SassList([number(a), number(b)]),
    SassMap: (key, value) => new SassMap(new SassMap().contents.set(number(key), number(value))),
    SassNumber: (value, unit) => new SassNumber(value / 8, `unit${unit}`),
    SassString: (text) => new SassString(`text ${text}`),
  };
}

export default { modules, samples };

const modules = ["src/temporal/ValueRange.js"];

const samples = ({ ValueRange }) => ({
  ValueRange: (a, b, c, d) => ValueRange.of(a - 9000, b, c + 9000, d + 18000),
});

export default { modules, samples };

const modules = ["src/Record.js"];

function samples({ Record }) {
  const Point = Record({ x: 0, y: 0 });
  return { Record: (x, y) => Point({ x, y }) };
}

export default { modules, samples };

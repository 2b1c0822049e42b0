const modules = ["dist/index.js", "dist/Matrix.js", "dist/Plane.js"];

function samples({ Color3, Color4 }, { Matrix }, { Plane }) {
  const equals = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  const of = (namespace, make) => ({ make, equals, hash: namespace.getHashCode });
  return {
    Color3: of(Color3, (r, g, b) => Color3.create(r / 2048, g / 2048, b / 2048)),
    Color4: of(Color4, (r, g, b, a) => Color4.create(r / 2048, g / 2048, b / 2048, a / 2048)),
    Plane: of(Plane, (a, b, c, d) => Plane.create(a, b, c, d)),
    Matrix: { ...of(Matrix, (x, y, z) => Matrix.translation(x, y, z)), equals: Matrix.equals },
  };
}

export default { modules, samples };

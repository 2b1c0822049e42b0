const modules = ["Box3", "Color3", "Mat3", "Plane", "Quat", "Ray3", "Vec2", "Vec3"].map(
  (name) => `dist/lib/math/${name}.js`,
);

function samples(...loaded) {
  const { Box3, Color3, Mat3, Plane, Quat, Ray3, Vec2, Vec3 } = Object.assign({}, ...loaded);
  const makers = {
    Box3: (least, most) => new Box3(new Vec3(-least, 0, 0), new Vec3(0, most, 0)),
    Color3: (r, g, b) => new Color3(r / 2048, g / 2048, b / 2048),
    Mat3: (x, y) => new Mat3([1, 0, x, 0, 1, y, 0, 0, 1]),
    Plane: (x, y, constant) => new Plane(new Vec3(x, y, 0), constant),
    Quat: (x, y, z, w) => new Quat(x, y, z, w),
    Ray3: (origin, direction) => new Ray3(new Vec3(origin, 0, 0), new Vec3(0, direction, 0)),
    Vec2: (x, y) => new Vec2(x / 8, y / 8),
    Vec3: (x, y, z) => new Vec3(x / 8, y / 8, z / 8),
  };
  // Its equalities are free functions that compare every field.
  const equals = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  return Object.fromEntries(Object.entries(makers).map(([name, make]) => [name, { make, equals }]));
}

export default { modules, samples };

const modules = ["Box3", "Color", "Matrix3", "Plane", "Quaternion", "Vector2", "Vector3"].map(
  (name) => `src/math/${name}.js`,
);

function samples(...loaded) {
  const { Box3, Color, Matrix3, Plane, Quaternion, Vector2, Vector3 } = Object.assign({}, ...loaded);
  return {
    Box3: (least, most) => new Box3(new Vector3(-least, 0, 0), new Vector3(0, most, 0)),
    Color: (r, g, b) => new Color(r / 2048, g / 2048, b / 2048),
    Matrix3: (x, y) => new Matrix3().makeTranslation(x / 8, y / 8),
    Plane: (x, constant) => new Plane(new Vector3(x, 0, 0), constant),
    Quaternion: (x, y, z, w) => new Quaternion(x / 2048, y / 2048, z / 2048, w / 2048),
    Vector2: (x, y) => new Vector2(x / 8, y / 8),
    Vector3: (x, y, z) => new Vector3(x / 8, y / 8, z / 8),
  };
}

export default { modules, samples };

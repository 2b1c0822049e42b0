const modules = [
  "geom/Coordinate",
  "geom/Envelope",
  "geom/LineSegment",
  "geom/PrecisionModel",
  "geom/util/AffineTransformation",
  "geomgraph/Edge",
  "index/strtree/Interval",
  "math/DD",
  "math/Vector2D",
  "math/Vector3D",
].map((name) => `org/locationtech/jts/${name}.js`);

function samples(...loaded) {
  const [Coordinate, Envelope, LineSegment, PrecisionModel, Affine, ...rest] = loaded.map((each) => each.default);
  const [Edge, Interval, DD, Vector2D, Vector3D] = rest;
  const point = (x, y) => new Coordinate(x / 8, y / 8);
  return {
    Coordinate: point,
    Envelope: (a, b, c, d) => new Envelope(-a, b, -c, d),
    LineSegment: (a, b, c, d) => new LineSegment(point(a, b), point(c, d)),
    PrecisionModel: (scale) => new PrecisionModel(scale),
    AffineTransformation: (a, b, c, d, e, f) => new Affine(a, b, c, d, e, f),
    Edge: (a, b) => new Edge([point(a, 0), point(0, b)], null),
    Interval: (least, most) => new Interval(-least, most),
    DD: (high, low) => new DD(high, low / 2 ** 70),
    Vector2D: (x, y) => new Vector2D(x, y),
    Vector3D: (x, y, z) => new Vector3D(x, y, z),
  };
}

export default { modules, samples };

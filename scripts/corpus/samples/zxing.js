const modules = [
  "Dimension",
  "ResultPoint",
  "common/BitArray",
  "common/BitMatrix",
  "common/CharacterSetECI",
  "oned/rss/DataCharacter",
  "oned/rss/FinderPattern",
  "oned/rss/expanded/ExpandedPair",
  "qrcode/decoder/ErrorCorrectionLevel",
  "qrcode/decoder/Mode",
  "qrcode/encoder/ByteMatrix",
].map((name) => `es2015/core/${name}.js`);

function samples(...loaded) {
  const [Dimension, ResultPoint, BitArray, BitMatrix, CharacterSetECI, ...rest] = loaded.map((each) => each.default);
  const [DataCharacter, FinderPattern, ExpandedPair, ErrorCorrectionLevel, Mode, ByteMatrix] = rest;
  const finder = (value) => new FinderPattern(value, [0, 1], 0, 1, 0);
  const oneOf = (Type) => (index) => {
    const constants = Object.values(Type).filter((value) => value instanceof Type);
    return constants[(index >> 1) % constants.length];
  };
  return {
    Dimension: (width, height) => new Dimension(width, height),
    ResultPoint: (x, y) => new ResultPoint(x / 8, y / 8),
    BitArray: (a, b) => new BitArray(64, Int32Array.of(a, b)),
    BitMatrix: (a, b) => new BitMatrix(32, 2, 1, Int32Array.of(a, b)),
    CharacterSetECI: oneOf(CharacterSetECI),
    DataCharacter: (value, checksum) => new DataCharacter(value, checksum),
    FinderPattern: finder,
    ExpandedPair: {
      make: (a, b, c) => new ExpandedPair(new DataCharacter(a, 0), new DataCharacter(b, 0), finder(c)),
      equals: ExpandedPair.equals,
    },
    ErrorCorrectionLevel: oneOf(ErrorCorrectionLevel),
    Mode: oneOf(Mode),
    "ByteMatrix by size": (width, height) => new ByteMatrix(width % 29, height % 29),
    "ByteMatrix by content": (cell) => {
      const matrix = new ByteMatrix(2, 2);
      matrix.setNumber(1, 1, cell % 128);
      return matrix;
    },
  };
}

export default { modules, samples };

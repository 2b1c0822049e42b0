import { withEffectSymbols } from "./effect-protocol.js";

const modules = ["src/Doc.ts", "src/DocStream.ts", "src/DocTree.ts", "src/PageWidth.ts"];

const samples = (Doc, DocStream, DocTree, PageWidth) =>
  withEffectSymbols({
    Doc: (a, b, indent) => Doc.nest(Doc.cat(Doc.text(`a${a}`), Doc.text(`b${b}`)), indent),
    DocStream: (a, b) => DocStream.text(DocStream.text(DocStream.empty, `a${a}`), `b${b}`),
    DocTree: (note, indent) => DocTree.annotation(DocTree.line(indent), note),
    PageWidth: (width, ribbon) => PageWidth.availablePerLine(width, ribbon / 4096),
  });

export default { modules, samples };

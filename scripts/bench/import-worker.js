import "eslint";

const start = performance.now();
await import("../../dist/index.js");
console.log(performance.now() - start);

import { format, resolveConfig } from "prettier";

export default {
  ignoreConfig: ["recommended-legacy", "strict-legacy"],
  postprocess: async (content, path) => format(content, { ...(await resolveConfig(path)), parser: "markdown" }),
};

import { format, resolveConfig } from "prettier";

export default {
  configEmoji: [["essential", "🛟"]],
  ignoreConfig: ["essential-legacy", "recommended-legacy", "strict-legacy"],
  postprocess: async (content, path) => format(content, { ...(await resolveConfig(path)), parser: "markdown" }),
};

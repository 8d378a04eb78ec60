import { defineConfig } from "vite";
import workspace from "../../vitest.config.js";

/** Puts the script and the styles into the page, since a browser loads no module from beside a `file:` page. */
function singleFile() {
  return {
    name: "single-file",
    enforce: "post",
    generateBundle(_, bundle) {
      const take = (name) => {
        const { code, source } = bundle[name];
        delete bundle[name];
        return code ?? source;
      };
      const page = bundle["index.html"];
      page.source = page.source
        .replace(/<link rel="stylesheet"[^>]*href="\.\/([^"]+)">/, (_, name) => `<style>${take(name)}</style>`)
        .replace(
          /<script type="module"[^>]*src="\.\/([^"]+)"><\/script>/,
          (_, name) => `<script type="module">${take(name).replace(/<(?=\/script|!--)/gi, "\\x3c")}</script>`,
        );
    },
  };
}

/** The manual is on GitHub for a page that is built there, and otherwise in the checkout. */
function manualLink() {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository } = process.env;
  const local = "../../../docs/playground.md";
  const served = `/@fs${new URL("../../docs/playground.md", import.meta.url).pathname}`;
  const published = server && repository && `${server}/${repository}/blob/HEAD/docs/playground.md`;
  return {
    name: "manual-link",
    transformIndexHtml: (html, context) => html.replace("MANUAL_URL", published || (context.server ? served : local)),
  };
}

export default defineConfig({
  base: "./",
  // The packages are read as source, so that the page starts with no build.
  resolve: workspace.resolve,
  plugins: [manualLink(), singleFile()],
  build: {
    rolldownOptions: { checks: { pluginTimings: false } },
    modulePreload: false,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
  },
});

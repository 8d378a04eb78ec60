packages:
  - packages/*
  - examples/bfsim-plugin-*
ignoredBuiltDependencies:
  - esbuild
# Lets examples/ import the packages by name. The root cannot depend on them: npm, which installs this
# repository from git, refuses `workspace:`, and turbo would rebuild everything after any change.
# The two left out have commands, which pnpm would warn that it cannot link before the build.
publicHoistPattern:
  - "@bfsim/*"
  - "!@bfsim/cli"
  - "!@bfsim/conformance"
  - bfsim-plugin-*

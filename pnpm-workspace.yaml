packages:
  - packages/*
  - apps/*
  - examples
  - experiments
engineStrict: true
updateNotifier: false
onlyBuiltDependencies:
  - esbuild
ignoredBuiltDependencies:
  - msgpackr-extract

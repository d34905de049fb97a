// The build in pure JavaScript. The package's main file looks for a native program or Java first.
declare module "recheck/lib/browser.js" {
  export { checkSync } from "recheck";
}

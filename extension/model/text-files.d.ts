/** A script for a build tool, or a source of the plugin for scalac, bundled as its text. */
declare module '*?raw' {
  const text: string;
  export default text;
}

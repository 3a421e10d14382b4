/** A script for a build tool, or a source for a compiler, bundled as its text. */
declare module '*?raw' {
  const text: string;
  export default text;
}

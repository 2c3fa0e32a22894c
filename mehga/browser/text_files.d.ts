// `script` in __init__.py makes an imported style sheet or piece of HTML a module that exports its text.
declare module "*.css" {
  const text: string;
  export default text;
}
declare module "*.html" {
  const text: string;
  export default text;
}

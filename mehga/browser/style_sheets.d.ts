// `script` in __init__.py makes an imported style sheet a module that exports its text.
declare module "*.css" {
  const text: string;
  export default text;
}

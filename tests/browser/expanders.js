// Runs before the app. While one of Streamlit's expanders grows, Playwright scrolls its clipped content to
// reach a button, which then slides away between the press and the release. So they open at once.
const atOnce = new CSSStyleSheet();
atOnce.replaceSync("[data-testid='stExpander'] details { height: auto !important; overflow: visible !important }");
document.adoptedStyleSheets = [...document.adoptedStyleSheets, atOnce];

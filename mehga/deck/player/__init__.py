"""The deck player. The app and a published site both import player.js, which brings its own styles."""

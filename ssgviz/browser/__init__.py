"""The browser program: JavaScript and CSS, which `assets` joins."""

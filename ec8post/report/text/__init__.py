"""Numbers, symbols, settings and rules as text, for the pages and the terminal."""

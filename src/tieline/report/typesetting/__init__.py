"""Tables as a journal prints them: symbols, digits, and LaTeX that fits the page."""

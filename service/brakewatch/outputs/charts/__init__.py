"""Draw charts on the server, as inline SVG. A page that shows any includes `STYLESHEET` once."""

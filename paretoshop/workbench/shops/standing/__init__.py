"""How a shop stands, as the page shows it."""

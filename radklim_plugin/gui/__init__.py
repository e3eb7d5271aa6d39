"""Dialog, dock, plot and menus. No arithmetic here."""

"""Projects that `ec8post example` copies out."""

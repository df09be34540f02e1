"""One source format each. The core finds them through the entry-point group `ec8post.adapters`."""

"""Arrays, text and grouping. Nothing here knows of structures."""

"""A script that knows nothing of ec8post, watched as it runs in a child process."""

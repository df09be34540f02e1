"""The settings of ec8post.toml, each on its own and then together."""

"""Chooses bars and hoops for the sizes given. The checks are its only judge: it holds no rule of its own."""

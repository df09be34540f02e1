"""An OpenSees model and its results as plain arrays, however they were read, and the tables made from them."""

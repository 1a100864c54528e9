"""The workings of `relinear`. No name here is public."""

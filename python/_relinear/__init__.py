"""What `relinear` loads only when a run is made or opened from Python. No name here is public."""

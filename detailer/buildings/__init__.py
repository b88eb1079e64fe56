"""From each kind of input to its model, its findings and its results."""

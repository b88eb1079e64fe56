"""The one mechanism that keeps bars out of each other: slide a bar to the nearest free position."""

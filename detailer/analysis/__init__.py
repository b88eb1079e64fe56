"""Floor loads, and finite elements: 3D frames with rigid floors, their modes, and plates. N and mm."""

"""Finite elements: 3D frames with rigid floors, their modes, and plates in bending. N and mm."""

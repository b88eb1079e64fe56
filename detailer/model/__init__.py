"""The building as it will be cast: concrete solids, and every bar in 3D. Lengths are mm."""

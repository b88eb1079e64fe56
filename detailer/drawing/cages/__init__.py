"""What beams and columns share: bars along a member, ties round them, and sections through both."""

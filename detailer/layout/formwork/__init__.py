"""Design results to members without steel."""

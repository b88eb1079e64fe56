"""From a brief, or from forces, to design results with every bar."""

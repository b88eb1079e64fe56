"""Design results to model: formwork first, then steel threaded in order of precedence."""

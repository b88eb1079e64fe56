"""Bar schedules to ISO 3766: rows, sketches and the files that carry them."""

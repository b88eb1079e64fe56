"""Single calculations, with their working: `detailer calc`."""

"""Ground motion: records, their files, and random models of them."""

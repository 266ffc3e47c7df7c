"""One reader for each family of formats. `source` picks the reader by what a file holds."""

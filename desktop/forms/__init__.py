"""Forms and reports as PDFs, from plain data."""

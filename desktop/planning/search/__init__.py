"""Finding the cheapest times for a day's trains. It knows nothing of books or records."""

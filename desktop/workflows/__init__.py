"""The wizards: each book's procedures as pages, and the window that walks them."""
